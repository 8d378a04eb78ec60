import {
  abs,
  add,
  constant,
  convert,
  type Expression,
  kept,
  type Lanes,
  less,
  min,
  negate,
  roundingShiftRight,
  saturate,
  saturatingShiftLeft,
  select,
  selectBits,
  shiftBy,
  shiftLeft,
  shiftRight,
  unsigned,
  z,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type OperandKind } from "@bfsim/registry";
import { active, bySign, overlapping, setZ, signedOf, type TypeOf, unsignedOf } from "../elements.js";
import { amountAround, leftAmount, rightAmount } from "../immediates.js";
import { LETTERS, prefixableUnderPg, SIZES, sizes } from "../operands.js";
import { sve, sve2 } from "../requirements.js";
import { type Binary, merging, reversed } from "../shapes.js";

type AmountOf = (size: number) => OperandKind;
type ByConstant = (value: Expression, amount: number) => Expression;

function mergingByImmediate(
  mnemonic: string,
  opc: string,
  typeOf: TypeOf,
  amountOf: AmountOf,
  shift: ByConstant,
  requires = sve2,
): Forms {
  return SIZES.map((size) =>
    defineInstruction({
      syntax: `${mnemonic} <Zdn>.${LETTERS[size]}, <Pg>/m, <Zdn>.${LETTERS[size]}, #<amount>`,
      encoding: `00000100 ${amountAround(`00 ${opc} 100 Pg:3`, size)} Zdn:5`,
      operands: { amount: amountOf(size) },
      requires,
      prefixable: prefixableUnderPg("Zdn", size),
      behaviour: ({ Zdn, Pg, amount }) => setZ(Zdn, shift(z(Zdn, typeOf(size)), amount), active(Pg, size)),
    }),
  );
}

/** Gives each element the amount in the doubleword of Zm that overlaps it, or its own width if that is less. */
function wideAmounts(Zm: number, size: number): Expression {
  return overlapping(convert(unsignedOf(size), min(z(Zm, "u64"), 8 << size)), size);
}

function plain(mnemonic: string, opc: string, typeOf: TypeOf, amountOf: AmountOf, shift: typeof shiftLeft): Forms {
  const wide = { operands: { T: sizes(0, 2) }, requires: sve };
  return [
    SIZES.map((size) =>
      defineInstruction({
        syntax: `${mnemonic} <Zd>.${LETTERS[size]}, <Zn>.${LETTERS[size]}, #<amount>`,
        encoding: `00000100 ${amountAround("1", size)} 1001 ${opc} Zn:5 Zd:5`,
        operands: { amount: amountOf(size) },
        requires: sve,
        behaviour: ({ Zd, Zn, amount }) => setZ(Zd, shift(z(Zn, typeOf(size)), amount)),
      }),
    ),
    mergingByImmediate(mnemonic, `00 ${opc}`, typeOf, amountOf, shift, sve),
    merging(mnemonic, `00000100 T:2 0100 ${opc} 100`, typeOf, shift, { requires: sve }),
    merging(`${mnemonic}r`, `00000100 T:2 0101 ${opc} 100`, typeOf, reversed(shift), { requires: sve }),
    defineInstruction({
      ...wide,
      syntax: `${mnemonic} <Zd>.<T>, <Zn>.<T>, <Zm>.d`,
      encoding: `00000100 T:2 1 Zm:5 1000 ${opc} Zn:5 Zd:5`,
      behaviour: ({ Zd, Zn, Zm, T }) => setZ(Zd, shift(z(Zn, typeOf(T)), wideAmounts(Zm, T))),
    }),
    defineInstruction({
      ...wide,
      syntax: `${mnemonic} <Zdn>.<T>, <Pg>/m, <Zdn>.<T>, <Zm>.d`,
      encoding: `00000100 T:2 0110 ${opc} 100 Pg:3 Zm:5 Zdn:5`,
      prefixable: prefixableUnderPg("Zdn"),
      behaviour: ({ Zdn, Pg, Zm, T }) => setZ(Zdn, shift(z(Zdn, typeOf(T)), wideAmounts(Zm, T)), active(Pg, T)),
    }),
  ];
}

/** Divides by a power of two, and rounds toward zero. */
function shiftRightToDivide(value: Expression, amount: number): Expression {
  const magnitude = convert(value.type, shiftRight(convert(unsigned(value.type), abs(value)), amount));
  return select(less(value, 0), negate(magnitude), magnitude);
}

/** By signed amounts, with the manual's bits for saturating and for rounding. */
function bySignedAmounts(Q: number, N: number): Forms {
  const shift: Binary = (value, amount) => shiftBy(value, amount, { saturates: Q === 1, rounds: N === 1 });
  const stem = `${Q ? "q" : ""}${N ? "r" : ""}shl`;
  return bySign((s, U, typeOf) => [
    merging(`${s}${stem}`, `01000100 T:2 00 ${Q} 0 ${N} ${U} 100`, typeOf, shift),
    merging(`${s}${stem}r`, `01000100 T:2 00 ${Q} 1 ${N} ${U} 100`, typeOf, reversed(shift)),
  ]);
}

type IntoDestination = (d: Lanes, n: Expression, amount: number) => Expression;

function shiftInto(
  mnemonic: string,
  opc: string,
  typeOf: TypeOf,
  amountOf: AmountOf,
  combine: IntoDestination,
  accumulates = true,
): Forms {
  return SIZES.map((size) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>.${LETTERS[size]}, <Zn>.${LETTERS[size]}, #<amount>`,
      encoding: `01000101 ${amountAround("0", size)} ${opc} Zn:5 Zd:5`,
      operands: { amount: amountOf(size) },
      requires: sve2,
      prefixable: accumulates ? { destination: "Zd" } : undefined,
      behaviour: ({ Zd, Zn, amount }) => setZ(Zd, combine(z(Zd, typeOf(size)), z(Zn, typeOf(size)), amount)),
    }),
  );
}

/** Keeps the bits of the destination that the shift leaves empty. */
function inserting(shift: ByConstant): IntoDestination {
  return (d, n, amount) => selectBits(shift(constant(n.type, -1), amount), shift(n, amount), kept(d));
}

export const shifts: FormGroup = defineGroup({
  mnemonics: "asr asrd asrr lsl lslr lsr lsrr",
  encodings: ["00000100 xxxxxxxx 100"],
  forms: () => [
    plain("asr", "00", signedOf, rightAmount, shiftRight),
    plain("lsr", "01", unsignedOf, rightAmount, shiftRight),
    plain("lsl", "11", unsignedOf, leftAmount, shiftLeft),
    mergingByImmediate("asrd", "0100", signedOf, rightAmount, shiftRightToDivide, sve),
  ],
});

export const roundingAndSaturatingShifts: FormGroup = defineGroup({
  mnemonics: `sqrshl sqrshlr sqshl sqshlr sqshlu srshl srshlr srshr uqrshl uqrshlr uqshl uqshlr urshl urshlr
    urshr`,
  encodings: ["0x000100 xx00xxxx 100"],
  forms: () => [
    bySignedAmounts(0, 1),
    bySignedAmounts(1, 0),
    bySignedAmounts(1, 1),
    bySign((s, U, typeOf) => [
      mergingByImmediate(`${s}qshl`, `011 ${U}`, typeOf, leftAmount, saturatingShiftLeft),
      mergingByImmediate(`${s}rshr`, `110 ${U}`, typeOf, rightAmount, roundingShiftRight),
    ]),
    mergingByImmediate("sqshlu", "1111", signedOf, leftAmount, (value, amount) =>
      saturatingShiftLeft(saturate(unsigned(value.type), value), amount),
    ),
  ],
});

export const accumulatingShifts: FormGroup = defineGroup({
  mnemonics: "sli sri srsra ssra ursra usra",
  encodings: ["01000101 xx0xxxxx 111"],
  forms: () => [
    bySign((s, U, typeOf) => [
      shiftInto(`${s}sra`, `11100 ${U}`, typeOf, rightAmount, (d, n, amount) => add(d, shiftRight(n, amount))),
      shiftInto(`${s}rsra`, `11101 ${U}`, typeOf, rightAmount, (d, n, amount) => add(d, roundingShiftRight(n, amount))),
    ]),
    shiftInto("sri", "111100", unsignedOf, rightAmount, inserting(shiftRight), false),
    shiftInto("sli", "111101", unsignedOf, leftAmount, inserting(shiftLeft), false),
  ],
});
