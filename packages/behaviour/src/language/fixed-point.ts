// Integer arithmetic that is defined on exact values. It avoids the 128-bit types wherever it can, since they are slow.
import type { Expression } from "../nodes.js";
import { bitsOf, resized, signed, unsigned } from "../types.js";
import { add, max, min, mul, negate, sub } from "./arithmetic.js";
import { reinterpret, shiftLeft, shiftRight } from "./bits.js";
import { equal, less, notEqual } from "./comparisons.js";
import { asExpression, constant, type Operand } from "./constants.js";
import { convert } from "./conversions.js";
import { and, not, or, select, xor } from "./logic.js";
import { limitOnSideOf, rangeOf, replacingOverflow, type SaturationOptions, saturate } from "./saturation.js";

export interface RoundingOptions {
  /** Whether to round to the nearest integer, with ties upward. By default, the result is rounded down. */
  readonly rounds?: boolean;
}

/** |a − b|, in the unsigned type of their size, which always holds it. */
export function absoluteDifference(a: Expression, b: Expression): Expression {
  return reinterpret(unsigned(a.type), sub(max(a, b), min(a, b)));
}

/** (a + b) / 2, without overflow. */
export function halvingAdd(a: Expression, b: Expression, { rounds = false }: RoundingOptions = {}): Expression {
  const halfOfUnshared = shiftRight(xor(a, b), 1);
  return rounds ? sub(or(a, b), halfOfUnshared) : add(and(a, b), halfOfUnshared);
}

/** (a − b) / 2, rounded down, without overflow. */
export function halvingSub(a: Expression, b: Expression): Expression {
  return sub(shiftRight(xor(a, b), 1), and(not(a), b));
}

/** As `shiftRight`, but rounded to the nearest, with ties upward. The amount must be at least 1. */
export function roundingShiftRight(value: Expression, amount: Operand): Expression {
  const doubled = shiftRight(value, typeof amount === "object" ? sub(amount, 1) : Number(amount) - 1);
  return sub(doubled, shiftRight(doubled, 1));
}

/** As `shiftLeft`, but saturating. For SQSHLU, `saturate` the value to the unsigned type first. */
export function saturatingShiftLeft(value: Expression, amount: Operand, options?: SaturationOptions): Expression {
  const shifted = shiftLeft(value, amount);
  return replacingOverflow(shifted, notEqual(shiftRight(shifted, amount), value), limitOnSideOf(value), options);
}

export interface ShiftOptions extends RoundingOptions, SaturationOptions {
  readonly saturates?: boolean;
}

/** Shifts left by an amount of the value's size, which is taken as signed: a negative one shifts right. */
export function shiftBy(value: Expression, amount: Expression, options: ShiftOptions = {}): Expression {
  const by = reinterpret(signed(value.type), amount);
  const right = (options.rounds ? roundingShiftRight : shiftRight)(value, negate(by));
  return select(less(by, 0), right, options.saturates ? saturatingShiftLeft(value, by, options) : shiftLeft(value, by));
}

function wideProduct(a: Expression, b: Expression): Expression {
  const wide = resized(a.type, 2);
  return mul(convert(wide, a), convert(wide, b));
}

/** 2 × a × b of signed integers, saturated to the type of twice their size. */
export function doublingMulLong(a: Expression, b: Expression, options?: SaturationOptions): Expression {
  const doubled = shiftLeft(wideProduct(a, b), 1);
  const [least, greatest] = rangeOf(doubled.type);
  // Only the square of the least factor overflows, and no other product gives what it wraps to.
  return replacingOverflow(doubled, equal(doubled, least), asExpression(doubled.type, greatest), options);
}

export interface DoublingOptions extends RoundingOptions, SaturationOptions {
  /** What is added to the result before it is saturated. */
  readonly addend?: Expression;
  /** Whether the product is negated before it is rounded: in all lanes, or in those where a truth value holds. */
  readonly subtracts?: boolean | Expression;
}

/** The top half of 2 × a × b of signed integers, saturated. */
export function doublingMulHigh(a: Expression, b: Expression, options: DoublingOptions = {}): Expression {
  const { rounds = false, addend, subtracts = false } = options;
  const product = wideProduct(a, b);
  const isNegated = typeof subtracts === "object" ? subtracts : constant("bool", subtracts);
  const point = bitsOf(a.type) - 1;
  const bias = rounds ? 1n << BigInt(point - 1) : 0;
  const high = shiftRight(add(select(isNegated, negate(product), product), bias), point);
  return saturate(a.type, addend ? add(convert(high.type, addend), high) : high, options);
}
