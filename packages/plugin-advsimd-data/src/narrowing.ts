// Instructions whose results are half as wide as their operands.
import {
  add,
  bitsOf,
  convert,
  type Expression,
  roundingShiftRight,
  saturate,
  shiftRight,
  signed,
  sub,
  unsigned,
} from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { type ByAmount, type OfTwo, QC, rightShift, type Traits, threeDifferent, twoRegisters } from "./classes.js";
import { SCALARS, SIZED_TWO_WIDTHS, TWO_WIDTHS } from "./shapes.js";

/** A shift that rounds down, and the one that rounds to the nearest, whose mnemonics have an R. */
const ROUNDINGS = [
  { r: "", bit: 0, shift: shiftRight },
  { r: "r", bit: 1, shift: roundingShiftRight },
] as const;

function truncating(): Forms {
  return ROUNDINGS.map(({ r, bit, shift }) => {
    const narrow: ByAmount = (n, amount, { type }) => convert(type, shift(n, amount));
    const highPart =
      (operation: (n: Expression, m: Expression) => Expression): OfTwo =>
      (n, m, d) =>
        narrow(operation(n, m), bitsOf(d.type), d);
    return [
      rightShift(`${r}shrn`, 0, `1000${bit}`, SIZED_TWO_WIDTHS, narrow, { sign: unsigned, wide: "n" }),
      threeDifferent(`${r}addhn`, bit, "0100", TWO_WIDTHS, highPart(add), { wide: "nm" }),
      threeDifferent(`${r}subhn`, bit, "0110", TWO_WIDTHS, highPart(sub), { wide: "nm" }),
    ];
  });
}

export const narrowing: FormGroup = defineGroup({
  mnemonics: "addhn addhn2 raddhn raddhn2 rshrn rshrn2 rsubhn rsubhn2 shrn shrn2 subhn subhn2 xtn xtn2",
  encodings: ["0x001110 xx100001 001010", "0x001111 00xxxxxx 1000x1", "0xx01110 xx1xxxxx 01x000"],
  forms: () => [
    twoRegisters("xtn", 0, "10010", TWO_WIDTHS, (n, { type }) => convert(type, n), { sign: unsigned, wide: "n" }),
    truncating(),
  ],
});

/** The three instructions that saturate from one sign to another. Their mnemonics differ only in the middle. */
function saturating(prefix: string, ending: string, U: number, signs: Traits): Forms {
  const scalars = SCALARS.slice(0, 3);
  const traits = { ...signs, wide: "n" };
  const keepsSign = ending === "n";
  const extract = (n: Expression, { type }: Expression): Expression => saturate(type, n, QC);
  return [
    twoRegisters(
      `${prefix}xt${ending}`,
      U,
      keepsSign ? "10100" : "10010",
      [...TWO_WIDTHS, ...scalars],
      extract,
      traits,
    ),
    ROUNDINGS.map(({ r, bit, shift }) => {
      const opcode = `100${keepsSign ? 1 : 0}${bit}`;
      const narrow: ByAmount = (n, amount, d) => extract(shift(n, amount), d);
      return rightShift(`${prefix}${r}shr${ending}`, U, opcode, [...SIZED_TWO_WIDTHS, ...scalars], narrow, traits);
    }),
  ];
}

export const signedNarrowing: FormGroup = defineGroup({
  mnemonics: "sqrshrn sqrshrn2 sqshrn sqshrn2 sqxtn sqxtn2",
  encodings: ["0x0x1110 xx100001 010010", "0x0x1111 00xxxxxx 1001x1"],
  forms: () => saturating("sq", "n", 0, { sign: signed }),
});

export const unsignedNarrowing: FormGroup = defineGroup({
  mnemonics: "sqrshrun sqrshrun2 sqshrun sqshrun2 sqxtun sqxtun2 uqrshrn uqrshrn2 uqshrn uqshrn2 uqxtn uqxtn2",
  encodings: ["0x1x1110 xx100001 0xx010", "0x1x1111 00xxxxxx 100xx1"],
  forms: () => [
    saturating("uq", "n", 1, { sign: unsigned }),
    saturating("sq", "un", 1, { sign: signed, resultSign: unsigned }),
  ],
});
