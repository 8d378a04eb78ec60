import type { Operation } from "./elementwise.js";

export const add: Operation = { small: (a, b) => (a + b) | 0, large: (a, b) => a + b };
export const subtract: Operation = { small: (a, b) => (a - b) | 0, large: (a, b) => a - b };
export const multiply: Operation = { small: (a, b) => Math.imul(a, b), large: (a, b) => a * b };
export const negate: Operation = { small: (a) => -a | 0, large: (a) => -a };
export const absolute: Operation = { small: (a) => Math.abs(a) | 0, large: (a) => (a < 0n ? -a : a) };

/** Adds an operation's result to the old element, or takes it away. */
export function accumulating({ small, large }: Operation, sign: 1 | -1 = 1): Operation {
  const largeSign = BigInt(sign);
  return {
    small: (a, b, old) => (old + Math.imul(sign, small(a, b, old))) | 0,
    large: (a, b, old) => old + largeSign * large(a, b, old),
  };
}

export type Relation = <Value extends number | bigint>(a: Value, b: Value) => boolean;

export const equal: Relation = (a, b) => a === b;
export const greater: Relation = (a, b) => a > b;
export const atLeast: Relation = (a, b) => a >= b;
export const less: Relation = (a, b) => a < b;
export const atMost: Relation = (a, b) => a <= b;

/** Flipping the top bit makes unsigned words sort as signed ones do. */
function bias(signed: boolean): number {
  return signed ? 0 : 1 << 31;
}

/** All ones where the relation holds. */
export function comparison(holds: Relation, signed: boolean): Operation {
  const flip = bias(signed);
  return { small: (a, b) => (holds(a ^ flip, b ^ flip) ? -1 : 0), large: (a, b) => (holds(a, b) ? -1n : 0n) };
}

/** The operand that stands in this relation to the other. */
export function extremum(wins: Relation, signed: boolean): Operation {
  const flip = bias(signed);
  return { small: (a, b) => (wins(a ^ flip, b ^ flip) ? a : b), large: (a, b) => (wins(a, b) ? a : b) };
}

export function absoluteDifference(signed: boolean): Operation {
  const flip = bias(signed);
  return { small: (a, b) => ((a ^ flip) > (b ^ flip) ? a - b : b - a) | 0, large: (a, b) => (a > b ? a - b : b - a) };
}

function onesIn(byte: number): number {
  return byte === 0 ? 0 : 1 + onesIn(byte & (byte - 1));
}

export const countOnes: Operation = { small: onesIn, large: (a) => BigInt(onesIn(Number(a))) };

export const anyBitInCommon: Operation = { small: (a, b) => (a & b ? -1 : 0), large: (a, b) => (a & b ? -1n : 0n) };

export function shiftLeft(shift: number): Operation {
  const largeShift = BigInt(shift);
  return { small: (a) => a << shift, large: (a) => a << largeShift };
}

/** JavaScript takes a shift's amount modulo 32. */
function smallShiftRight(value: number, shift: number, signed: boolean): number {
  if (signed) return value >> Math.min(shift, 31);
  return shift < 32 ? (value >>> shift) | 0 : 0;
}

/** With `rounding`, the last bit shifted out is added back. `shift` is at least 1. */
export function shiftRight(shift: number, signed: boolean, rounding = false): Operation {
  const largeShift = BigInt(shift);
  const [carry, half] = rounding ? [1, 1n << (largeShift - 1n)] : [0, 0n];
  return {
    small: (a) => (smallShiftRight(a, shift, signed) + ((a >> (shift - 1)) & carry)) | 0,
    large: (a) => (a + half) >> largeShift,
  };
}

/** By the signed low byte of the second operand: to the left if that is positive. */
export function shiftByRegister(signed: boolean): Operation {
  return {
    small(a, b) {
      const shift = (b << 24) >> 24;
      return shift < 0 ? smallShiftRight(a, -shift, signed) : shift < 32 ? a << shift : 0;
    },
    large: (a, b) => a << BigInt.asIntN(8, b),
  };
}

/** Keeps the bits of the old element that are outside `mask`. */
export function inserting({ small, large }: Operation, mask: bigint): Operation {
  const smallMask = Number(BigInt.asIntN(32, mask));
  return {
    small: (a, b, old) => small(a, b, old) | (old & ~smallMask),
    large: (a, b, old) => large(a, b, old) | (old & ~mask),
  };
}

/** One operation on the result of another. */
export function chained(first: Operation, second: Operation): Operation {
  return {
    small: (a, b, old) => second.small(first.small(a, b, old), b, old),
    large: (a, b, old) => second.large(first.large(a, b, old), b, old),
  };
}
