// Rounds exact results to binary64. For operands of ordinary size the engine's own result is the nearest, and the sign
// of its error says where another mode goes. The rest is worked out in BigInt. No operand or result here is a NaN.
import { type Environment, Flag, raise } from "../environment.js";
import { productError, sumError } from "../error-terms.js";
import { BINARY32, powerOfTwo } from "../formats.js";
import { flushTinyResult, overflow, shorten, tailOfSum } from "../round.js";
import { decompose, INFINITY, patternOf, SIGN } from "./patterns.js";

/** Products and quotients of two such values, and their error terms, neither overflow nor underflow. */
function isOrdinary(value: number): boolean {
  return Math.abs(value) > 1e-120 && Math.abs(value) < 1e120;
}

function isZeroOrInfinite(value: number): boolean {
  return value === 0 || !Number.isFinite(value);
}

/** The sign of an error cannot show a tie, and only this mode breaks ties differently from the engine. */
function needsTies(env: Environment): boolean {
  return env.rounding === "nearest-away";
}

export function roundDoubleSum(x: number, y: number, env: Environment): bigint {
  // Negating twice changes only the sign of an exact zero.
  const sum = env.rounding === "toward-negative" ? -(-x - y) : x + y;
  if (isOrdinary(sum) && !needsTies(env)) return roundFromNearest(sum, sumError(x, y, sum), env);
  if (sum === 0 || !Number.isFinite(x) || !Number.isFinite(y)) return patternOf(sum);
  return roundExactly(x, y, 1, env);
}

export function roundDoubleProduct(x: number, y: number, env: Environment): bigint {
  const product = x * y;
  if (isOrdinary(x) && isOrdinary(y) && !needsTies(env))
    return roundFromNearest(product, productError(x, y, product), env);
  return isZeroOrInfinite(x) || isZeroOrInfinite(y) ? patternOf(product) : roundExactly(0, x, y, env);
}

/** addend + x × y. */
export function roundDoubleMulAdd(addend: number, x: number, y: number, env: Environment): bigint {
  const product = x * y;
  if (isOrdinary(x) && isOrdinary(y) && Math.abs(addend) < 1e240) {
    const low = productError(x, y, product);
    if (low === 0) return roundDoubleSum(addend, product, env);
    return roundDoubleSum(addend + product, tailOfSum(addend, product, low), env);
  }
  if (isZeroOrInfinite(x) || isZeroOrInfinite(y)) return roundDoubleSum(addend, product, env);
  return Number.isFinite(addend) ? roundExactly(addend, x, y, env) : patternOf(addend);
}

/** A quotient in the normal range is never a tie. */
export function roundDoubleQuotient(x: number, y: number, env: Environment): bigint {
  const quotient = x / y;
  if (isOrdinary(x) && isOrdinary(y)) return roundFromNearest(quotient, remainder(x, quotient, y) * Math.sign(y), env);
  if (isZeroOrInfinite(x) || isZeroOrInfinite(y)) return patternOf(quotient);
  const [dividend, divisor] = [decompose(x), decompose(y)];
  return roundRatio(dividend.significand, divisor.significand, dividend.exponent - divisor.exponent, env);
}

/** A root is never tiny and never a tie, and scaling by an even power of two keeps its digits. */
export function roundDoubleRoot(x: number, env: Environment): bigint {
  if (isZeroOrInfinite(x)) return patternOf(x);
  const unit = isOrdinary(x) ? 1 : powerOfTwo(x > 1 ? 350 : -350);
  const scaled = x / unit / unit;
  const root = Math.sqrt(scaled);
  return roundFromNearest(root * unit, remainder(scaled, root, root), env);
}

/** x × 2^power. */
export function roundDoubleScaled(x: number, power: number, env: Environment): bigint {
  if (isZeroOrInfinite(x)) return patternOf(x);
  if (isOrdinary(x) && Math.abs(power) < 600) return patternOf(x * powerOfTwo(power));
  const { significand, exponent } = decompose(x);
  return roundInteger(significand, exponent + power, env);
}

/** x − a × b, for a product that is close to x. */
function remainder(x: number, a: number, b: number): number {
  const product = a * b;
  return x - product - productError(a, b, product);
}

/**
 * Rounds in any mode, given the nearest double, which is normal. `error` has the sign of the exact result − `nearest`.
 */
function roundFromNearest(nearest: number, error: number, env: Environment): bigint {
  const bits = patternOf(nearest);
  if (error === 0) return bits;
  raise(env, Flag.inexact);
  if (env.rounding === "nearest-even" || env.rounding === undefined) return bits;
  const roundedUp = error < 0 !== nearest < 0;
  return roundLastBit(roundedUp ? bits - 1n : bits, roundedUp ? 3 : 1, nearest < 0, env);
}

/** `quarters` stands for what was cut off: 0 for nothing, 2 for half a unit, 1 for less and 3 for more. */
function roundLastBit(kept: bigint, quarters: number, negative: boolean, env: Environment): bigint {
  const last = Number(kept & 1n);
  return shorten(4 * last + quarters, 2, Number(negative), env.rounding) > last ? kept + 1n : kept;
}

/** addend + x × y, for finite operands of any size. */
function roundExactly(addend: number, x: number, y: number, env: Environment): bigint {
  const [a, b, c] = [decompose(x), decompose(y), decompose(addend)];
  const productExponent = a.exponent + b.exponent;
  const exponent = addend === 0 ? productExponent : Math.min(productExponent, c.exponent);
  const product = (a.significand * b.significand) << BigInt(productExponent - exponent);
  const sum = product + (c.significand << BigInt(c.exponent - exponent));
  if (sum === 0n) return env.rounding === "toward-negative" ? SIGN : 0n;
  return roundInteger(sum, exponent, env);
}

/** numerator ÷ denominator × 2^exponent, where neither is zero. */
export function roundRatio(numerator: bigint, denominator: bigint, exponent: number, env: Environment): bigint {
  const [dividend, divisor] = [absolute(numerator), absolute(denominator)];
  // This leaves a quotient of at least 56 bits, whose last can be sticky.
  const shift = Math.max(bitLength(divisor) - bitLength(dividend) + 56, 0);
  const scaled = dividend << BigInt(shift);
  const quotient = (scaled / divisor) | (scaled % divisor === 0n ? 0n : 1n);
  return roundInteger(numerator < 0n === denominator < 0n ? quotient : -quotient, exponent - shift, env);
}

/** integer × 2^exponent, for an integer other than zero. FPCR.FZ treats binary64 as it does binary32. */
export function roundInteger(integer: bigint, exponent: number, env: Environment): bigint {
  const negative = integer < 0n;
  const sign = negative ? SIGN : 0n;
  const magnitude = absolute(integer);
  const length = bitLength(magnitude);
  // Beyond these bounds every value overflows, or underflows, alike.
  const binades = Math.max(-60, Math.min(exponent + length + 1021, 2046));
  const normallyDropped = length - 53;
  const dropped = normallyDropped - Math.min(binades, 0);
  const roundOff = (bits: number): bigint =>
    roundLastBit(magnitude >> BigInt(bits), quartersBelow(magnitude, bits), negative, env);

  const tiny = binades < 0 && (!env.alternateHandling || binades < -1 || roundOff(normallyDropped) < 1n << 53n);
  if (tiny && flushTinyResult(BINARY32, env)) return sign;
  const result = (BigInt(Math.max(binades, 0)) << 52n) + roundOff(dropped);
  if (result >= INFINITY) {
    return sign | (overflow(Number(negative), BINARY32, env) === BINARY32.infinity ? INFINITY : INFINITY - 1n);
  }
  if (quartersBelow(magnitude, dropped) !== 0) raise(env, tiny ? Flag.underflow | Flag.inexact : Flag.inexact);
  return sign | result;
}

function quartersBelow(magnitude: bigint, bits: number): number {
  if (bits <= 0) return 0;
  return 2 * Number((magnitude >> BigInt(bits - 1)) & 1n) + (BigInt.asUintN(bits - 1, magnitude) === 0n ? 0 : 1);
}

function absolute(integer: bigint): bigint {
  return integer < 0n ? -integer : integer;
}

function bitLength(magnitude: bigint): number {
  const digits = magnitude.toString(16);
  return 4 * digits.length + 28 - Math.clz32(Number.parseInt(digits[0], 16));
}
