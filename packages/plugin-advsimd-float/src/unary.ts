import { abs, negate, roundToIntegral, sqrt } from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { type Row, twoRegisters } from "./classes.js";
import { VECTORS, vectorsOf } from "./shapes.js";

function rounding(mnemonic: string, row: Row, options: Parameters<typeof roundToIntegral>[1]): Forms {
  const shapes = options?.within ? vectorsOf("frintts").filter(({ type }) => type !== "f16") : VECTORS;
  return twoRegisters(mnemonic, row, (n) => roundToIntegral(n, options), { shapes });
}

export const unary: FormGroup = defineGroup({
  mnemonics: `fabs fneg frint32x frint32z frint64x frint64z frinta frinti frintm frintn frintp frintx frintz
    fsqrt`,
  encodings: ["0xx01110 xx1xx00x 1xxx10"],
  forms: () => [
    twoRegisters("fabs", "0 1 01111", abs),
    twoRegisters("fneg", "1 1 01111", negate),
    twoRegisters("fsqrt", "1 1 11111", sqrt),
    rounding("frintn", "0 0 11000", { rounding: "nearest-even" }),
    rounding("frintp", "0 1 11000", { rounding: "toward-positive" }),
    rounding("frintm", "0 0 11001", { rounding: "toward-negative" }),
    rounding("frintz", "0 1 11001", { rounding: "toward-zero" }),
    rounding("frinta", "1 0 11000", { rounding: "nearest-away" }),
    rounding("frintx", "1 0 11001", { raisesInexact: true }),
    rounding("frinti", "1 1 11001", {}),
    rounding("frint32z", "0 0 11110", { within: 32, rounding: "toward-zero" }),
    rounding("frint32x", "1 0 11110", { within: 32 }),
    rounding("frint64z", "0 0 11111", { within: 64, rounding: "toward-zero" }),
    rounding("frint64x", "1 0 11111", { within: 64 }),
  ],
});
