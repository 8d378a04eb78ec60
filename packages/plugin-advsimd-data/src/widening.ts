// Sums, differences and shifts whose results are twice as wide as an operand.
import { absoluteDifference, add, bitsOf, convert, type Expression, shiftLeft, sub, unsigned } from "@bfsim/behaviour";
import { defineGroup, type FormGroup, fromFields } from "@bfsim/registry";
import { addDifference } from "./arithmetic.js";
import { type ByAmount, leftShift, type OfTwo, type Traits, threeDifferent, twoRegisters } from "./classes.js";
import { oneOf } from "./one-of.js";
import { registers, SIGNS, SIZED_TWO_WIDTHS, TWO_WIDTHS } from "./shapes.js";

function inResultType(operation: (a: Expression, b: Expression) => Expression): OfTwo {
  return (n, m, { type }) => operation(convert(type, n), convert(type, m));
}

const difference: OfTwo = (n, m, { type }) => convert(type, absoluteDifference(n, m));

export const wideningSums: FormGroup = defineGroup({
  mnemonics: `sabal sabal2 sabdl sabdl2 saddl saddl2 saddw saddw2 ssubl ssubl2 ssubw ssubw2 uabal uabal2 uabdl
    uabdl2 uaddl uaddl2 uaddw uaddw2 usubl usubl2 usubw usubw2`,
  encodings: ["0xx01110 xx1xxxxx 0xxx00"],
  forms: () =>
    SIGNS.map(({ letter, U, sign }) => [
      threeDifferent(`${letter}addl`, U, "0000", TWO_WIDTHS, inResultType(add), { sign, wide: "d" }),
      threeDifferent(`${letter}addw`, U, "0001", TWO_WIDTHS, inResultType(add), { sign, wide: "dn" }),
      threeDifferent(`${letter}subl`, U, "0010", TWO_WIDTHS, inResultType(sub), { sign, wide: "d" }),
      threeDifferent(`${letter}subw`, U, "0011", TWO_WIDTHS, inResultType(sub), { sign, wide: "dn" }),
      threeDifferent(`${letter}abal`, U, "0101", TWO_WIDTHS, addDifference, { sign, wide: "d" }),
      threeDifferent(`${letter}abdl`, U, "0111", TWO_WIDTHS, difference, { sign, wide: "d" }),
    ]),
});

const shiftLong: ByAmount = (n, amount, { type }) => shiftLeft(convert(type, n), amount);

function extension(mnemonic: string): Traits["aliases"] {
  return (shape) => [
    { syntax: `${mnemonic}${shape.suffix} ${registers(shape, "dn", "d")}`, where: { shift: 0 }, printed: false },
  ];
}

export const wideningShifts: FormGroup = defineGroup({
  mnemonics: "shll shll2 sshll sshll2 sxtl sxtl2 ushll ushll2 uxtl uxtl2",
  encodings: ["0x101110 xx100001 001110", "0xx01111 00xxxxxx 101001"],
  forms: () => [
    SIGNS.map(({ letter, U, sign }) =>
      leftShift(`${letter}shll`, U, "10100", SIZED_TWO_WIDTHS, shiftLong, {
        sign,
        wide: "d",
        aliases: extension(`${letter}xtl`),
      }),
    ),
    twoRegisters("shll", 1, "10011", TWO_WIDTHS, (n, d) => shiftLong(n, bitsOf(n.type), d), {
      sign: unsigned,
      wide: "d",
      ending: ", #<shift>",
      operands: { shift: fromFields(["size"], oneOf([8, 16, 32])) },
    }),
  ],
});
