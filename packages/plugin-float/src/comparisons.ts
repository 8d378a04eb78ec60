import { constant, type Expression, flagsOfCompare, holds, scalar, select, setFlags } from "@bfsim/behaviour";
import { condition, defineGroup, defineInstruction, type FormGroup, type Forms } from "@bfsim/registry";
import { PRECISIONS, type Precision, registers } from "./precisions.js";

/** With E set, a quiet NaN is invalid too. */
function formsOf(precision: Precision, E: 0 | 1): Forms {
  const { type, ftype, requires } = precision;
  const suffix = E ? "e" : "";
  const compare = (n: number, m: Expression): Expression => flagsOfCompare(scalar(n, type), m, { signalling: E === 1 });
  return [
    defineInstruction({
      syntax: `fcmp${suffix} ${registers(precision, "nm")}`,
      encoding: `00011110 ${ftype} 1 Rm:5 001000 Rn:5 ${E} 0 000`,
      requires,
      behaviour: ({ Rn, Rm }) => setFlags(compare(Rn, scalar(Rm, type))),
    }),
    defineInstruction({
      syntax: `fcmp${suffix} ${registers(precision, "n")}, #0.0`,
      encoding: `00011110 ${ftype} 1 (00000) 001000 Rn:5 ${E} 1 000`,
      requires,
      behaviour: ({ Rn }) => setFlags(compare(Rn, constant(type, 0))),
    }),
    defineInstruction({
      syntax: `fccmp${suffix} ${registers(precision, "nm")}, #<nzcv>, <cond>`,
      encoding: `00011110 ${ftype} 1 Rm:5 cond:4 01 Rn:5 ${E} nzcv:4`,
      operands: { cond: condition },
      requires,
      behaviour: ({ Rn, Rm, nzcv, cond }) => setFlags(select(holds(cond), compare(Rn, scalar(Rm, type)), nzcv << 28)),
    }),
  ];
}

export const comparisons: FormGroup = defineGroup({
  mnemonics: "fccmp fccmpe fcmp fcmpe",
  encodings: ["00011110 xx1xxxxx 001000", "00011110 xx1xxxxx xxxx01"],
  forms: () => PRECISIONS.map((precision) => [formsOf(precision, 0), formsOf(precision, 1)]),
});
