import {
  DEFAULTS,
  type Environment,
  Flag,
  type RoundingMode,
  raise,
  type SoftfloatEnvironment,
} from "./environment.js";
import { sumError } from "./error-terms.js";
import type { Format } from "./formats.js";
import { numberOf } from "./word.js";

// Doubles reach the routines below through this buffer: as arguments of a call that is not inlined, they would be boxed.
const stage = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(16));

/**
 * Rounds a double that is no NaN to a format. The double is either the exact result, or lies strictly between the same
 * two 26-bit numbers as it does.
 */
export function round(value: number, format: Format, env: Environment): number {
  stage.setFloat64(0, value, true);
  return roundStaged(format, env);
}

/** Rounds a word that is no NaN to a format. */
export function roundWord(word: number, format: Format, env: Environment): number {
  const field = (word >> 23) & 0xff;
  if (field === 0 || field === 0xff) return round(numberOf(word), format, env);
  return roundParts((word >> 31) & format.signBit, field - 127, ((word & 0x7fffff) | 0x800000) << 6, format, env);
}

/** Rounds the exact sum of two doubles, which is no NaN, to a format. */
export function roundSum(x: number, y: number, format: Format, env: Environment): number {
  stage.setFloat64(0, x, true);
  stage.setFloat64(8, y, true);
  sumStagedToOdd(env);
  return roundStaged(format, env);
}

/**
 * For finite x + y + low, where `low` is the error term of y: a double whose exact sum with the double x + y rounds as
 * the three terms' does, to any format. This is Boldo and Melquiond's way to a fused multiply-add.
 */
export function tailOfSum(x: number, y: number, low: number): number {
  stage.setFloat64(0, sumError(x, y, x + y), true);
  stage.setFloat64(8, low, true);
  sumStagedToOdd(DEFAULTS);
  return stage.getFloat64(0, true);
}

/** Rounding to odd leaves a trace of what a double cannot hold, so that the second rounding is still correct. */
function sumStagedToOdd(env: Environment): void {
  const x = stage.getFloat64(0, true);
  const y = stage.getFloat64(8, true);
  // Negating twice changes only the sign of an exact zero.
  const sum = env.rounding === "toward-negative" ? -(-x - y) : x + y;
  const error = sumError(x, y, sum);
  stage.setFloat64(0, sum, true);
  if (Math.abs(error) > 0 && (stage.getInt32(0, true) & 1) === 0) {
    // Just over 2⁻⁵³ of a double is a step that lands on its neighbour.
    stage.setFloat64(0, sum + Math.sign(error) * Math.abs(sum) * 1.1102230246251568e-16, true);
  }
}

function roundStaged(format: Format, env: Environment): number {
  const high = stage.getInt32(4, true);
  const low = stage.getInt32(0, true);
  const sign = (high >> 31) & format.signBit;
  const exponent = ((high >> 20) & 0x7ff) - 1023;
  if (exponent === 1024) return sign | format.infinity;
  if (((high << 1) | low) === 0) return sign;

  // The top 30 bits, the last of them sticky. A subnormal double gains a leading one, far too small to matter.
  const significand = 0x20000000 | ((high & 0xfffff) << 9) | (low >>> 23) | (low << 9 === 0 ? 0 : 1);
  return roundParts(sign, exponent, significand, format, env);
}

/** The one rounding routine, for significand × 2^(exponent − 29). `sign` is 0 or the format's sign bit. */
function roundParts(sign: number, exponent: number, significand: number, format: Format, env: Environment): number {
  const binades = exponent - format.minExponent;
  if (binades < 0) return sign | roundBelowNormal(significand, binades, sign, format, env);

  const dropped = 29 - format.fractionBits;
  // The leading one adds 1 to the exponent field, as does a carry. The cap keeps an overflow from wrapping round.
  const magnitude = (Math.min(binades, 254) << format.fractionBits) + shorten(significand, dropped, sign, env.rounding);
  if (magnitude > format.largest) return sign | overflow(sign, format, env);
  if (significand << (32 - dropped) !== 0) raise(env, Flag.inexact);
  return sign | magnitude;
}

function roundBelowNormal(
  significand: number,
  binades: number,
  sign: number,
  format: Format,
  env: Environment,
): number {
  const normallyDropped = 29 - format.fractionBits;
  // Alternate handling judges tininess after rounding at full precision, which may carry into the normal range.
  const tiny =
    !env.alternateHandling ||
    binades < -1 ||
    shorten(significand, normallyDropped, sign, env.rounding) < 2 << format.fractionBits;
  const dropped = Math.min(normallyDropped - binades, 31);
  const magnitude = shorten(significand, dropped, sign, env.rounding);
  if (tiny && flushTinyResult(format, env)) return 0;
  if (significand << (32 - dropped) !== 0) raise(env, tiny ? Flag.underflow | Flag.inexact : Flag.inexact);
  return magnitude;
}

/** Whether a tiny result becomes zero. If it does, this raises the flags. */
export function flushTinyResult(format: Format, env: SoftfloatEnvironment): boolean {
  if (!(format.flushedBy === "flushToZero" ? env.flushToZero : format.flushedBy && env.flushBinary16)) return false;
  raise(env, env.alternateHandling ? Flag.underflow | Flag.inexact : Flag.underflow);
  return true;
}

/** Raises the flags of an overflow, and gives the magnitude of its result. */
export function overflow(sign: number, format: Format, env: Environment): number {
  raise(env, Flag.overflow | Flag.inexact);
  // The modes that reach infinity are those that round 1.75 up.
  return shorten(0b111, 2, sign, env.rounding) === 2 ? format.infinity : format.clamped;
}

/** Rounds away the low 1 to 31 bits of a 30-bit magnitude. */
export function shorten(
  significand: number,
  dropped: number,
  sign: number,
  rounding: RoundingMode | undefined,
): number {
  const mask = -1 >>> (32 - dropped);
  const last = (significand >> dropped) & 1;
  switch (rounding) {
    case "nearest-even":
    case undefined:
      return (significand + (mask >> 1) + last) >>> dropped;
    case "toward-positive":
      return (significand + (sign === 0 ? mask : 0)) >>> dropped;
    case "toward-negative":
      return (significand + (sign === 0 ? 0 : mask)) >>> dropped;
    case "toward-zero":
      return significand >>> dropped;
    case "nearest-away":
      return (significand + (mask >> 1) + 1) >>> dropped;
    case "odd":
      return (significand + (mask & (last - 1))) >>> dropped;
    default:
      throw unknownRounding(rounding);
  }
}

function unknownRounding(name: unknown): RangeError {
  return new RangeError(
    `Unknown rounding mode "${String(name)}": use nearest-even, toward-positive, toward-negative, toward-zero, nearest-away or odd`,
  );
}
