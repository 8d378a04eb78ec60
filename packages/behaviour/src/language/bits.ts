import type { Expression } from "../nodes.js";
import { bitsOf, bytesOf, isInteger, type Type, unsigned, valueFromBits } from "../types.js";
import { alike, constant, isConstant, type Operand } from "./constants.js";
import { builtIn } from "./operations.js";
import { changed } from "./registers.js";

export function expectInteger(name: string, { type }: Expression): void {
  if (!isInteger(type)) throw new Error(`${name} takes an integer, not ${type}`);
}

/** The same bits as another type of the same size. */
export function reinterpret(type: Type, value: Expression): Expression {
  if (type === value.type) return value;
  if (bytesOf(type) !== bytesOf(value.type) || type === "bool" || value.type === "bool") {
    throw new Error(`cannot take the bits of ${value.type} as ${type}`);
  }
  if (value.kind === "constant") return constant(type, value.value);
  if (value.kind === "register" || value.kind === "lanes") return changed(value, { type });
  return builtIn("reinterpret", type, [value], () => (bits: bigint | number) => valueFromBits(type, BigInt(bits)));
}

function shift(name: string, compute: (value: bigint, amount: bigint, width: bigint) => bigint) {
  return (first: Operand, second: Operand): Expression => {
    const amount = typeof second === "object" ? second : undefined;
    const value = typeof first === "object" ? first : alike(name, first, second)[0];
    expectInteger(name, value);
    const by = amount ? reinterpret(unsigned(value.type), amount) : constant(unsigned(value.type), second as number);
    if (isConstant(by, 0n)) return value;
    const width = BigInt(bitsOf(value.type));
    return builtIn(name, value.type, [value, by], () => (bits: bigint, count: bigint) => compute(bits, count, width));
  };
}

/**
 * Shifts an integer left. The amount has the value's size and is taken as unsigned. An amount of the width or more
 * gives zero.
 */
export const shiftLeft: (value: Operand, amount: Operand) => Expression = shift("shiftLeft", (value, amount, width) =>
  amount < width ? value << amount : 0n,
);

/**
 * Shifts an integer right, bringing in its sign if its type is signed, and otherwise zeros. The amount has the value's
 * size and is taken as unsigned. An amount of the width or more shifts every bit out.
 */
export const shiftRight: (value: Operand, amount: Operand) => Expression = shift(
  "shiftRight",
  (value, amount, width) => value >> (amount < width ? amount : width),
);

/** Rotates the bits of an integer right. The amount is taken modulo the width. */
export const rotateRight: (value: Operand, amount: Operand) => Expression = shift(
  "rotateRight",
  (value, amount, width) => {
    const bits = BigInt.asUintN(Number(width), value);
    return (bits >> (amount % width)) | (bits << (width - (amount % width)));
  },
);

function ofDigits(name: string, radix: 2 | 16, compute: (digits: string) => bigint): (value: Expression) => Expression {
  return (value) => {
    expectInteger(name, value);
    const width = bitsOf(value.type);
    const length = radix === 2 ? width : width / 4;
    return builtIn(name, value.type, [value], () => {
      return (bits: bigint) => compute(BigInt.asUintN(width, bits).toString(radix).padStart(length, "0"));
    });
  };
}

/** How many zeros stand above the highest one of an integer. For zero, that is the width. */
export const countLeadingZeros: (value: Expression) => Expression = ofDigits("countLeadingZeros", 2, (digits) =>
  BigInt(`${digits}1`.indexOf("1")),
);

/** How many bits of an integer are ones. */
export const countOnes: (value: Expression) => Expression = ofDigits("countOnes", 2, (digits) =>
  BigInt(digits.replaceAll("0", "").length),
);

/** An integer with its bits in the opposite order. */
export const reverseBits: (value: Expression) => Expression = ofDigits("reverseBits", 2, (digits) =>
  BigInt(`0b${[...digits].reverse().join("")}`),
);

/** An integer with its bytes in the opposite order. */
export const reverseBytes: (value: Expression) => Expression = ofDigits("reverseBytes", 16, (digits) =>
  BigInt(`0x${digits.match(/../g)?.reverse().join("")}`),
);
