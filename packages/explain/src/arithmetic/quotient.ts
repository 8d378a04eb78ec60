import { abbreviated, type Exact, withPoint } from "./exact.js";
import { exactOf, type Float, type Format, infinity, isNaNFloat, zero } from "./formats.js";
import { round } from "./rounding.js";
import { flushInput, invalid, noteSubnormalInputs, propagateNaN } from "./special-values.js";
import type { Working } from "./working.js";

/** This many binary or decimal places reach far below the last place of any quotient of two binary32 numbers. */
const PLACES = 400;
const PLACES_OF_BINARY64 = { binary: 2300, decimal: 700 };
const ONE: Exact = { significand: 1n, exponent: 0 };

/** Newton's method, from above. */
function wholeRoot(square: bigint): bigint {
  let root = 1n << BigInt(2 * square.toString(16).length);
  while (root * root > square) root = (root + square / root) >> 1n;
  return root;
}

/** Rounds ±(a / b)^(1 / degree), for positive a and b, whose digits may never end. */
function roundEndless(working: Working, negative: boolean, a: Exact, b: Exact, degree: 1n | 2n, format: Format): Float {
  const isBinary64 = format.lane === "f64";
  const places = isBinary64 ? PLACES_OF_BINARY64 : { binary: PLACES, decimal: PLACES };
  const shift = BigInt(a.exponent - b.exponent);
  const denominator = shift < 0n ? b.significand << -shift : b.significand;
  const digitsIn = (base: bigint, count: number): { whole: bigint; ends: boolean } => {
    const numerator = (shift > 0n ? a.significand << shift : a.significand) * base ** (BigInt(count) * degree);
    const whole = degree === 2n ? wholeRoot(numerator / denominator) : numerator / denominator;
    return { whole, ends: whole ** degree * denominator === numerator };
  };
  // One more bit stands for all that follow, which is all that rounding needs of them.
  const binary = digitsIn(2n, places.binary);
  const size = 2n * binary.whole + (binary.ends ? 0n : 1n);
  const result = round(working, { significand: negative ? -size : size, exponent: -places.binary - 1 }, format);
  const { whole, ends } = digitsIn(10n, places.decimal);
  const text = `${negative ? "-" : ""}${withPoint(whole, places.decimal)}`;
  working.exact = ends ? text : abbreviated(text, isBinary64);
  return result;
}

export function divide(working: Working, given: readonly Float[]): Float {
  const operands = given.map((operand) => flushInput(working, operand));
  const [a, b] = operands;
  const { format } = a;
  const negative = a.negative !== b.negative;
  if (operands.some(isNaNFloat)) return propagateNaN(working, operands, format);
  if (a.kind === "zero" && b.kind === "zero") return invalid(working, "0 ÷ 0", format);
  if (a.kind === "inf" && b.kind === "inf") return invalid(working, "∞ ÷ ∞", format);
  if (b.kind === "zero" && a.kind !== "inf") {
    working.note("infinity", "A number divided by zero is infinite.", "DZC");
    return infinity(format, negative);
  }
  noteSubnormalInputs(working, operands);
  if (a.kind === "inf") {
    working.note("infinity", "An infinite dividend makes the result infinite.");
    return infinity(format, negative);
  }
  if (a.kind === "zero" || b.kind === "inf") {
    working.note("zero-sign", "The quotient is zero, and takes its sign from the operands.");
    return zero(format, negative);
  }
  const [dividend, divisor] = operands.map((operand) => exactOf({ ...operand, negative: false }));
  return roundEndless(working, negative, dividend, divisor, 1n, format);
}

export function squareRoot(working: Working, [given]: readonly Float[]): Float {
  const operand = flushInput(working, given);
  const { format, kind, negative } = operand;
  if (isNaNFloat(operand)) return propagateNaN(working, [operand], format);
  if (negative && kind !== "zero") return invalid(working, "The square root of a negative number", format);
  if (kind === "zero" || kind === "inf") {
    working.note(kind === "inf" ? "infinity" : "zero-sign", "Zeros and +∞ are their own square roots.");
    return operand;
  }
  noteSubnormalInputs(working, [operand]);
  return roundEndless(working, false, exactOf(operand), ONE, 2n, format);
}
