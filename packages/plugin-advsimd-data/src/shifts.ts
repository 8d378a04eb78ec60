// Shifts whose results are as wide as their operands.
import {
  add,
  bitsOf,
  type Expression,
  kept,
  rangeOf,
  reinterpret,
  roundingShiftRight,
  saturate,
  saturatingShiftLeft,
  selectBits,
  shiftBy,
  shiftLeft,
  shiftRight,
  signed,
  unsigned,
} from "@bfsim/behaviour";
import { defineGroup, type FormGroup } from "@bfsim/registry";
import { type ByAmount, leftShift, type OfTwo, QC, rightShift, threeSame } from "./classes.js";
import { ANY_VECTOR, SCALARS, SIGNS, VECTOR_OR_D, VECTORS } from "./shapes.js";

const SIZED_VECTOR_OR_D = [...VECTORS, SCALARS[3]];

function accumulating(shift: ByAmount): ByAmount {
  return (n, amount, d) => add(d, shift(n, amount, d));
}

const insertLeft: ByAmount = (n, amount, d) => selectBits(-1n << BigInt(amount), shiftLeft(n, amount), kept(d));
const insertRight: ByAmount = (n, amount, d) =>
  selectBits(rangeOf(d.type)[1] >> BigInt(amount), shiftRight(n, amount), kept(d));

export const immediateShifts: FormGroup = defineGroup({
  mnemonics: "shl sli sri sshr ssra ushr usra",
  encodings: ["01x11111 01xxxxxx 0x0x01", "0xx01111 0xxxxxxx 0x0x01"],
  forms: () => [
    leftShift("shl", 0, "01010", SIZED_VECTOR_OR_D, shiftLeft, { sign: unsigned }),
    SIGNS.map(({ letter, U, sign }) => [
      rightShift(`${letter}shr`, U, "00000", SIZED_VECTOR_OR_D, shiftRight, { sign }),
      rightShift(`${letter}sra`, U, "00010", SIZED_VECTOR_OR_D, accumulating(shiftRight), { sign }),
    ]),
    leftShift("sli", 1, "01010", SIZED_VECTOR_OR_D, insertLeft, { sign: unsigned }),
    rightShift("sri", 1, "01000", SIZED_VECTOR_OR_D, insertRight, { sign: unsigned }),
  ],
});

export const roundingShifts: FormGroup = defineGroup({
  mnemonics: "srshr srsra urshr ursra",
  encodings: ["0xxx1111 0xxxxxxx 001x01"],
  forms: () =>
    SIGNS.map(({ letter, U, sign }) => [
      rightShift(`${letter}rshr`, U, "00100", SIZED_VECTOR_OR_D, roundingShiftRight, { sign }),
      rightShift(`${letter}rsra`, U, "00110", SIZED_VECTOR_OR_D, accumulating(roundingShiftRight), { sign }),
    ]),
});

const saturatingLeft: ByAmount = (n, amount, d) => saturatingShiftLeft(saturate(d.type, n, QC), amount, QC);

export const saturatingShifts: FormGroup = defineGroup({
  mnemonics: "sqshl sqshlu uqshl",
  encodings: ["0xxx1111 0xxxxxxx 011x01"],
  forms: () => [
    SIGNS.map(({ letter, U, sign }) =>
      leftShift(`${letter}qshl`, U, "01110", [...VECTORS, ...SCALARS], saturatingLeft, { sign }),
    ),
    leftShift("sqshlu", 1, "01100", [...VECTORS, ...SCALARS], saturatingLeft, { resultSign: unsigned }),
  ],
});

/** Only the lowest byte of each element counts, as a signed amount. */
function amountIn(m: Expression): Expression {
  const spare = bitsOf(m.type) - 8;
  return shiftRight(shiftLeft(reinterpret(signed(m.type), m), spare), spare);
}

function byRegister(options: { rounds?: boolean; saturates?: boolean }): OfTwo {
  return (n, m) => shiftBy(n, amountIn(m), { ...options, ...QC });
}

export const registerShifts: FormGroup = defineGroup({
  mnemonics: "sqrshl sqshl srshl sshl uqrshl uqshl urshl ushl",
  encodings: ["0xxx1110 xx1xxxxx 010xx1"],
  forms: () =>
    SIGNS.map(({ letter, U, sign }) => [
      threeSame(`${letter}shl`, U, "01000", VECTOR_OR_D, byRegister({}), { sign }),
      threeSame(`${letter}rshl`, U, "01010", VECTOR_OR_D, byRegister({ rounds: true }), { sign }),
      threeSame(`${letter}qshl`, U, "01001", [ANY_VECTOR, ...SCALARS], byRegister({ saturates: true }), { sign }),
      threeSame(`${letter}qrshl`, U, "01011", [ANY_VECTOR, ...SCALARS], byRegister({ rounds: true, saturates: true }), {
        sign,
      }),
    ]),
});
