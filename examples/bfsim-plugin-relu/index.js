import { floatConstant, max, mul, set, z } from "@bfsim/behaviour";
import { defineInstruction, definePlugin, modes } from "@bfsim/registry";

const SLOPES = [0.5, 0.25, 0.125, 0.0625];

/** @type {import("@bfsim/registry").OperandKind} */
const slope = () => ({
  allowed: `one of ${SLOPES.join(", ")}`,
  decode: (bits) => SLOPES[bits],
  print: (bits) => `${SLOPES[bits]}`,
  parse(scanner) {
    const bits = SLOPES.indexOf(Number(scanner.match(/[\d.]+/y)?.[0]));
    return bits < 0 ? undefined : bits;
  },
});

const bfrelu = defineInstruction({
  syntax: "bfrelu <Zd>.h, <Zn>.h, #<slope>",
  encoding: "00000010 00000000 0000 slope:2 Zn:5 Zd:5", // Bits 28 to 25 as 0001 are unallocated in A64.
  operands: { slope },
  requires: { features: ["relu"], mode: modes.sve },
  behaviour({ Zd, Zn, slope }) {
    const source = z(Zn, "bf16");
    return set(z(Zd, "bf16"), max(source, mul(source, floatConstant("bf16", slope))));
  },
});

export default definePlugin({
  name: "bfsim-plugin-relu",
  features: [{ name: "relu", title: "FEAT_RELU", needs: ["bf16", "sve|sme"] }],
  instructions: [bfrelu],
});
