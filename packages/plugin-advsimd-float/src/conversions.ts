// Conversions from one precision to another.

import { convert, scalar, set, setScalar, startingAt, v, z } from "@bfsim/behaviour";
import type { RoundingMode } from "@bfsim/bfloat16/softfloat";
import { defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { needing } from "./requirements.js";

/** By the bit sz. `count` wide lanes fill a register. */
const WIDTHS = [
  { narrow: "f16", narrowLetter: "h", wide: "f32", wideArrangement: "4s", count: 4 },
  { narrow: "f32", narrowLetter: "s", wide: "f64", wideArrangement: "2d", count: 2 },
] as const;

/** With Q set, it reads the high 64 bits. */
function fcvtl(sz: 0 | 1, Q: 0 | 1): Instruction {
  const { narrow, narrowLetter, wide, wideArrangement, count } = WIDTHS[sz];
  return defineInstruction({
    syntax: `fcvtl${Q ? "2" : ""} <Vd>.${wideArrangement}, <Vn>.${count << Q}${narrowLetter}`,
    encoding: `0 ${Q} 0 01110 0 ${sz} 10000 10111 10 Rn:5 Rd:5`,
    requires: needing(),
    behaviour: ({ Rd, Rn }) =>
      set(v(Rd, wide, count), convert(wide, startingAt(z(Rn, narrow), Q * count), { obeysAhp: true })),
  });
}

/** With Q set, it writes the high 64 bits and keeps the low. */
function narrowing(stem: string, sz: 0 | 1, Q: 0 | 1, rounding?: RoundingMode): Instruction {
  const { narrow, narrowLetter, wide, wideArrangement, count } = WIDTHS[sz];
  return defineInstruction({
    syntax: `${stem}${Q ? "2" : ""} <Vd>.${count << Q}${narrowLetter}, <Vn>.${wideArrangement}`,
    encoding: `0 ${Q} ${rounding ? 1 : 0} 01110 0 ${sz} 10000 10110 10 Rn:5 Rd:5`,
    requires: needing(),
    behaviour: ({ Rd, Rn }) =>
      set(startingAt(z(Rd, narrow), Q * count), convert(narrow, v(Rn, wide, count), { rounding, obeysAhp: true }), {
        count,
        clearFrom: 8 << Q,
      }),
  });
}

export const betweenPrecisions: FormGroup = defineGroup({
  mnemonics: "fcvtl fcvtl2 fcvtn fcvtn2 fcvtxn fcvtxn2",
  encodings: ["0xxx1110 0x100001 011x10"],
  forms: () => [
    ([0, 1] as const).map((Q) => [
      fcvtl(0, Q),
      fcvtl(1, Q),
      narrowing("fcvtn", 0, Q),
      narrowing("fcvtn", 1, Q),
      narrowing("fcvtxn", 1, Q, "odd"),
    ]),
    defineInstruction({
      syntax: "fcvtxn <Sd>, <Dn>",
      encoding: "01 1 11110 01 10000 10110 10 Rn:5 Rd:5",
      requires: needing(),
      behaviour: ({ Rd, Rn }, context) =>
        setScalar(context, Rd, convert("f32", scalar(Rn, "f64"), { rounding: "odd" })),
    }),
  ],
});
