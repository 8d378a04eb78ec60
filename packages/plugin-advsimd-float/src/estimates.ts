import { fromSoftfloat, reinterpret, scale, signed } from "@bfsim/behaviour";
import * as softfloat from "@bfsim/bfloat16/softfloat";
import { defineGroup, type FormGroup } from "@bfsim/registry";
import { threeSame, threeSameWith, twoRegisters } from "./classes.js";
import { fmulx } from "./products.js";
import { vectorsOf, withStreamingScalars } from "./shapes.js";

/** Estimates, and what goes with them: their Newton-Raphson steps, and scaling to keep values in range. */
export const estimates: FormGroup = defineGroup({
  mnemonics: "famax famin fmulx frecpe frecps frecpx frsqrte frsqrts fscale",
  encodings: ["0xxx1110 1x1xx001 11x110", "0xxx1110 x10xxxxx 00x111", "0xxx1110 xx1xxxxx 11x111"],
  forms() {
    const shapes = withStreamingScalars();
    return [
      twoRegisters("frecpe", "0 1 11101", fromSoftfloat("recipEstimate", softfloat.reciprocalEstimate), { shapes }),
      twoRegisters("frsqrte", "1 1 11101", fromSoftfloat("rsqrtEstimate", softfloat.reciprocalSqrtEstimate), {
        shapes,
      }),
      threeSame("frecps", "0 0 11111", fromSoftfloat("recipStep", softfloat.reciprocalStep), { shapes }),
      threeSame("frsqrts", "0 1 11111", fromSoftfloat("rsqrtStep", softfloat.reciprocalSqrtStep), { shapes }),
      threeSameWith("fmulx", "0 0 11011", fmulx, { shapes }),
      twoRegisters("frecpx", "0 1 11111", fromSoftfloat("recipExponent", softfloat.reciprocalExponent), {
        shapes: shapes.filter(({ isScalar }) => isScalar),
      }),
      threeSame("famax", "0 1 11011", fromSoftfloat("absmax", softfloat.absMax), { shapes: vectorsOf("faminmax") }),
      threeSame("famin", "1 1 11011", fromSoftfloat("absmin", softfloat.absMin), { shapes: vectorsOf("faminmax") }),
      threeSame("fscale", "1 1 11111", (n, m) => scale(n, reinterpret(signed(m.type), m)), {
        shapes: vectorsOf("fp8"),
      }),
    ];
  },
});
