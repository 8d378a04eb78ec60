// Results of half the size of their sources, which go to the bottom or the top element of each pair.
import {
  add,
  convert,
  type Expression,
  type IntegerType,
  interleave,
  odd,
  roundingShiftRight,
  type Statement,
  saturate,
  set,
  shiftRight,
  sub,
  z,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction, list } from "@bfsim/registry";
import { byPart, setZ, signedOf, type TypeOf, unsignedOf, vectors } from "../elements.js";
import { amountAround, rightAmount } from "../immediates.js";
import { LETTERS, narrowT, sizes } from "../operands.js";
import { sve2, sve2p1OrSme2 } from "../requirements.js";
import type { Binary } from "../shapes.js";

/** Writing the bottom elements clears the top ones, but writing the top ones keeps the bottom. */
function setPart(Zd: number, top: number, value: Expression): Statement {
  return top ? set(odd(z(Zd, value.type)), value) : setZ(Zd, interleave(value, 0));
}

/** One way to bring an element to half its size, with what it adds to each end of a mnemonic's stem. */
interface Narrowing {
  readonly prefix: string;
  readonly infix: string;
  readonly from: TypeOf;
  readonly to: TypeOf;
  readonly narrow: (type: IntegerType, value: Expression) => Expression;
  /** Its bits in the shifts, and in the plain moves. */
  readonly shiftOpc: string;
  readonly moveOpc?: string;
}

const TRUNCATING: Narrowing = {
  prefix: "",
  infix: "",
  from: unsignedOf,
  to: unsignedOf,
  narrow: convert,
  shiftOpc: "01",
};

const SATURATING: readonly Narrowing[] = [
  { prefix: "sq", infix: "", from: signedOf, to: signedOf, narrow: saturate, shiftOpc: "10", moveOpc: "00" },
  { prefix: "uq", infix: "", from: unsignedOf, to: unsignedOf, narrow: saturate, shiftOpc: "11", moveOpc: "01" },
  { prefix: "sq", infix: "u", from: signedOf, to: unsignedOf, narrow: saturate, shiftOpc: "00", moveOpc: "10" },
];

/** By the manual's bit R. */
const SHIFTS = [shiftRight, roundingShiftRight];

function shifting({ prefix, infix, from, to, narrow, shiftOpc }: Narrowing): Forms {
  const form = (t: string, top: number, size: number, R: number): Instruction =>
    defineInstruction({
      syntax: `${prefix}${R ? "r" : ""}shr${infix}n${t} <Zd>.${LETTERS[size]}, <Zn>.${LETTERS[size + 1]}, #<amount>`,
      encoding: `01000101 ${amountAround("1", size)} 00 ${shiftOpc} ${R} ${top} Zn:5 Zd:5`,
      operands: { amount: rightAmount(size) },
      requires: sve2,
      behaviour: ({ Zd, Zn, amount }) => setPart(Zd, top, narrow(to(size), SHIFTS[R](z(Zn, from(size + 1)), amount))),
    });
  return byPart((t, top) => [0, 1, 2].map((size) => [form(t, top, size, 0), form(t, top, size, 1)]));
}

function extracting({ prefix, infix, from, to, narrow, moveOpc }: Narrowing): Forms {
  return byPart((t, top) =>
    ["0 1 01", "0 1 10", "1 1 00"].map((tsz, size) =>
      defineInstruction({
        syntax: `${prefix}xt${infix}n${t} <Zd>.${LETTERS[size]}, <Zn>.${LETTERS[size + 1]}`,
        encoding: `01000101 0 ${tsz} 000 010 ${moveOpc} ${top} Zn:5 Zd:5`,
        requires: sve2,
        behaviour: ({ Zd, Zn }) => setPart(Zd, top, narrow(to(size), z(Zn, from(size + 1)))),
      }),
    ),
  );
}

/** The first register of the list gives the bottom elements, and the second the top. */
function ofTwoRegisters({ prefix, infix, from, to, narrow, shiftOpc, moveOpc }: Narrowing): Forms {
  const narrowed = (Zn: number, prepare = (n: Expression): Expression => n): Expression =>
    interleave(...vectors(Zn, 2, from(2)).map((n) => narrow(to(1), prepare(n))));
  return [
    defineInstruction({
      syntax: `${prefix}cvt${infix}n <Zd>.h, <Zn>`,
      encoding: `01000101 00110001 010 ${moveOpc} 0 Zn:4 0 Zd:5`,
      operands: { Zn: list(2, "s") },
      requires: sve2p1OrSme2,
      behaviour: ({ Zd, Zn }) => setZ(Zd, narrowed(Zn)),
    }),
    defineInstruction({
      syntax: `${prefix}rshr${infix}n <Zd>.h, <Zn>, #<amount>`,
      encoding: `01000101 1011 amount:4 00 ${shiftOpc} 10 Zn:4 0 Zd:5`,
      operands: { Zn: list(2, "s"), amount: rightAmount(1) },
      requires: sve2p1OrSme2,
      behaviour: ({ Zd, Zn, amount }) =>
        setZ(
          Zd,
          narrowed(Zn, (n) => roundingShiftRight(n, amount)),
        ),
    }),
  ];
}

function highNarrow(stem: string, S: number, operation: Binary): Forms {
  return byPart((t, top) =>
    SHIFTS.map((shift, R) =>
      defineInstruction({
        syntax: `${R ? "r" : ""}${stem}hn${t} <Zd>.<Tb>, <Zn>.<T>, <Zm>.<T>`,
        encoding: `01000101 T:2 1 Zm:5 011 ${S} ${R} ${top} Zn:5 Zd:5`,
        operands: { T: sizes(1, 3), Tb: narrowT },
        requires: sve2,
        behaviour({ Zd, Zn, Zm, T }) {
          const whole = operation(z(Zn, unsignedOf(T)), z(Zm, unsignedOf(T)));
          return setPart(Zd, top, convert(unsignedOf(T - 1), shift(whole, 4 << T)));
        },
      }),
    ),
  );
}

export const narrowingShifts: FormGroup = defineGroup({
  mnemonics: `rshrnb rshrnt shrnb shrnt sqrshrnb sqrshrnt sqrshrunb sqrshrunt sqshrnb sqshrnt sqshrunb sqshrunt
    uqrshrnb uqrshrnt uqshrnb uqshrnt`,
  encodings: ["01000101 0x1xxxxx 00"],
  forms: () => [TRUNCATING, ...SATURATING].map(shifting),
});

export const narrowingSums: FormGroup = defineGroup({
  mnemonics: "addhnb addhnt raddhnb raddhnt rsubhnb rsubhnt subhnb subhnt",
  encodings: ["01000101 xx1xxxxx 011"],
  forms: () => [highNarrow("add", 0, add), highNarrow("sub", 1, sub)],
});

export const saturatingNarrows: FormGroup = defineGroup({
  mnemonics: "sqcvtn sqcvtun sqrshrn sqrshrun sqxtnb sqxtnt sqxtunb sqxtunt uqcvtn uqrshrn uqxtnb uqxtnt",
  encodings: ["01000101 0x1xx00x 010", "01000101 1011xxxx 00xx10"],
  forms: () => [SATURATING.map(extracting), SATURATING.map(ofTwoRegisters)],
});
