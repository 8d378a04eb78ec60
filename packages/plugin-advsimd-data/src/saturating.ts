// Saturating sums and differences, and the doubling multiplies of fixed-point arithmetic.
import {
  doublingMulHigh,
  doublingMulLong,
  type Expression,
  max,
  saturatingAdd,
  saturatingSub,
  signed,
  unsigned,
} from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import {
  byElement,
  type OfOne,
  type OfTwo,
  QC,
  threeDifferent,
  threeSame,
  threeSameExtra,
  twoRegisters,
} from "./classes.js";
import { needing } from "./requirements.js";
import { ANY_VECTOR, of16Or32Bits, SCALARS, SIGNS, SIZED_TWO_WIDTHS, VECTORS } from "./shapes.js";

const SHAPES = [ANY_VECTOR, ...SCALARS];

const negate = (n: Expression): Expression => saturatingSub(0, n, QC);
const accumulate: OfOne = (n, d) => saturatingAdd(d, n, QC);

export const saturatingSums: FormGroup = defineGroup({
  mnemonics: "sqabs sqadd sqneg sqsub suqadd uqadd uqsub usqadd",
  encodings: ["0xxx1110 xx100000 0x1110", "0xxx1110 xx1xxxxx 00x011"],
  forms: () => [
    SIGNS.map(({ letter, U, sign }) => [
      threeSame(`${letter}qadd`, U, "00001", SHAPES, (n, m) => saturatingAdd(n, m, QC), { sign }),
      threeSame(`${letter}qsub`, U, "00101", SHAPES, (n, m) => saturatingSub(n, m, QC), { sign }),
    ]),
    twoRegisters("sqabs", 0, "00111", SHAPES, (n) => max(n, negate(n))),
    twoRegisters("sqneg", 1, "00111", SHAPES, negate),
    twoRegisters("suqadd", 0, "00011", SHAPES, accumulate, { sign: unsigned, resultSign: signed }),
    twoRegisters("usqadd", 1, "00011", SHAPES, accumulate, { sign: signed, resultSign: unsigned }),
  ],
});

function highProduct(mnemonic: string, U: number, indexedOpcode: string, rounds: boolean): Forms {
  const shapes = of16Or32Bits(VECTORS, SCALARS);
  const operation: OfTwo = (n, m) => doublingMulHigh(n, m, { rounds, ...QC });
  return [threeSame(mnemonic, U, "10110", shapes, operation), byElement(mnemonic, 0, indexedOpcode, shapes, operation)];
}

function accumulatedHighProduct(mnemonic: string, S: 0 | 1): Forms {
  const shapes = of16Or32Bits(VECTORS, SCALARS);
  const operation: OfTwo = (n, m, addend) => doublingMulHigh(n, m, { rounds: true, addend, subtracts: S === 1, ...QC });
  const traits = { requires: needing("rdm") };
  return [
    threeSameExtra(mnemonic, 1, `1000${S}`, shapes, operation, traits),
    byElement(mnemonic, 1, `11${S}1`, shapes, operation, traits),
  ];
}

export const doublingHighProducts: FormGroup = defineGroup({
  mnemonics: "sqdmulh sqrdmlah sqrdmlsh sqrdmulh",
  encodings: [
    "0x0x1111 xxxxxxxx 110xx0",
    "0x1x1110 xx0xxxxx 1000x1",
    "0x1x1111 xxxxxxxx 11x1x0",
    "0xxx1110 xx1xxxxx 101101",
  ],
  forms: () => [
    highProduct("sqdmulh", 0, "1100", false),
    highProduct("sqrdmulh", 1, "1101", true),
    accumulatedHighProduct("sqrdmlah", 0),
    accumulatedHighProduct("sqrdmlsh", 1),
  ],
});

function longProduct(mnemonic: string, opcode: string, indexedOpcode: string, operation: OfTwo): Forms {
  const shapes = of16Or32Bits(SIZED_TWO_WIDTHS, SCALARS);
  return [
    threeDifferent(mnemonic, 0, opcode, shapes, operation, { wide: "d" }),
    byElement(mnemonic, 0, indexedOpcode, shapes, operation, { wide: "d" }),
  ];
}

export const doublingLongProducts: FormGroup = defineGroup({
  mnemonics: "sqdmlal sqdmlal2 sqdmlsl sqdmlsl2 sqdmull sqdmull2",
  encodings: ["0x0x1110 xx1xxxxx 1xx100", "0x0x1111 01xxxxxx xx11x0", "0x0x1111 10xxxxxx xx11x0"],
  forms: () => [
    longProduct("sqdmull", "1101", "1011", (n, m) => doublingMulLong(n, m, QC)),
    longProduct("sqdmlal", "1001", "0011", (n, m, d) => saturatingAdd(d, doublingMulLong(n, m, QC), QC)),
    longProduct("sqdmlsl", "1011", "0111", (n, m, d) => saturatingSub(d, doublingMulLong(n, m, QC), QC)),
  ],
});
