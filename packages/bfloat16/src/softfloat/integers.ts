// Rounding to whole numbers, and conversion to and from them.
import { roundInteger } from "../core/binary64/round.js";
import { DEFAULTS, Flag, type RoundingMode, raise, type SoftfloatEnvironment } from "../core/environment.js";
import { powerOfTwo } from "../core/formats.js";
import { checkRange, stickyDouble, wrongType } from "../core/outside-values.js";
import { shorten } from "../core/round.js";
import { BINARY64, type Bits, type Format, isBinary64 } from "./formats.js";
import { exactly, flushedValue, nanFrom, roundScaled } from "./operands.js";

/** A fixed-point format, and how values are rounded to it. An integer has no fraction bits. */
export interface FixedPoint {
  readonly bits: number;
  readonly signed: boolean;
  readonly fractionBits: number;
  readonly rounding: RoundingMode;
}

/** FPRoundInt: the whole number that `rounding` picks, in the same format. Only FRINTX `raisesInexact`. */
export function roundToIntegral<B extends Bits>(
  format: Format<B>,
  a: B,
  rounding: RoundingMode,
  raisesInexact: boolean,
  env: SoftfloatEnvironment = DEFAULTS,
): B {
  const value = flushedValue(format, a, env);
  if (Number.isNaN(value)) return nanFrom(format, a, env);
  const whole = wholeNumber(value, rounding);
  if (raisesInexact && whole !== value) raise(env, Flag.inexact);
  return exactly(format, whole);
}

/** FPRoundIntN: as `roundToIntegral`, but what no signed integer of `bits` holds is invalid, and gives the lowest. */
export function roundToIntegralWithin<B extends Bits>(
  format: Format<B>,
  a: B,
  rounding: RoundingMode,
  bits: number,
  env: SoftfloatEnvironment = DEFAULTS,
): B {
  checkRange("a width in bits", bits, 1, 64);
  const value = flushedValue(format, a, env);
  const whole = wholeNumber(value, rounding);
  const limit = powerOfTwo(bits - 1);
  return exactly(format, fitsInRange(value, whole, -limit, limit, env) ? whole : -limit);
}

/** FPToFixed: the integer, negative or not, nearest in range to a × 2^fractionBits. A NaN gives 0. */
export function toFixed<B extends Bits>(
  format: Format<B>,
  a: B,
  { bits, signed, fractionBits, rounding }: FixedPoint,
  env: SoftfloatEnvironment = DEFAULTS,
): bigint {
  checkRange("a width in bits", bits, 1, 64);
  checkRange("a number of fraction bits", fractionBits, 0, 64);
  const value = flushedValue(format, a, env) * powerOfTwo(fractionBits);
  const whole = wholeNumber(value, rounding);
  const limit = powerOfTwo(signed ? bits - 1 : bits);
  const lowest = signed ? -limit : 0;
  if (fitsInRange(value, whole, lowest, limit, env)) return BigInt(whole);
  if (Number.isNaN(value)) return 0n;
  return whole < 0 ? BigInt(lowest) : BigInt(limit) - 1n;
}

/** FixedToFP: value × 2^−fractionBits, for an integer of either sign and any size. */
export function fromFixed<B extends Bits>(
  format: Format<B>,
  value: bigint,
  fractionBits: number,
  env: SoftfloatEnvironment = DEFAULTS,
): B {
  if (typeof value !== "bigint") throw wrongType("bigint", value);
  checkRange("a number of fraction bits", fractionBits, 0, 64);
  const nearest = Number(value);
  if (Number.isSafeInteger(nearest)) return roundScaled(format, nearest, -fractionBits, env);
  if (isBinary64(format)) return roundInteger(value, -fractionBits, env) as B;
  return roundScaled(format, Math.sign(nearest) * stickyDouble(value < 0n ? -value : value, 1n, -fractionBits), 0, env);
}

/** FPToFixedJS: what JavaScript's `a | 0` gives for a binary64, and whether that is a itself, which FJCVTZS puts in Z. */
export function toJavaScriptInt32(a: bigint, env: SoftfloatEnvironment = DEFAULTS): { value: number; exact: boolean } {
  const value = flushedValue(BINARY64, a, env);
  const fits = fitsInRange(value, Math.trunc(value), -0x8000_0000, 0x8000_0000, env);
  // Neither −0 nor a flushed subnormal is the integer 0.
  return { value: value | 0, exact: value === 0 ? a === 0n : fits && Number.isInteger(value) };
}

/** Whether lowest ≤ whole < limit. Raises `invalid` if not, and otherwise `inexact` if rounding changed the value. */
function fitsInRange(value: number, whole: number, lowest: number, limit: number, env: SoftfloatEnvironment): boolean {
  const fits = whole >= lowest && whole < limit;
  if (!fits || whole !== value) raise(env, fits ? Flag.inexact : Flag.invalid);
  return fits;
}

/** Keeps the sign of a value that rounds to zero. */
function wholeNumber(value: number, rounding: RoundingMode): number {
  const truncated = Math.trunc(value);
  const rest = Math.abs(value - truncated);
  if (!(rest > 0)) return value;
  const last = truncated & 1;
  const quarters = 2 + Math.sign(rest - 0.5);
  return shorten(4 * last + quarters, 2, value < 0 ? 1 : 0, rounding) > last ? truncated + Math.sign(value) : truncated;
}
