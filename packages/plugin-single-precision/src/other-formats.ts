// Conversions between binary32 and its neighbours, on bit patterns.
import { type Environment, Flag } from "@bfsim/bfloat16";
import { fromNumber } from "@bfsim/bfloat16/binary32";
import { processNaN, reportedValue, roundToInteger, SIGN } from "./rounding.js";

const INFINITY = 0x7f80_0000;
const HALF_INFINITY = 0x7c00;
const HALF_SMALLEST_NORMAL = 1 / 0x4000;

/** The `alternative` format, of FPCR.AHP, has numbers in place of infinities and NaNs. */
export function fromHalf(half: number, alternative: boolean, environment: Environment): number {
  const [sign, field, fraction] = [(half << 16) & SIGN, (half >> 10) & 31, half & 0x3ff];
  if (field === 0) return sign | fromNumber(fraction / 0x100_0000);
  if (field < 31 || alternative) return sign | ((field + 112) << 23) | (fraction << 13);
  return fraction === 0 ? sign | INFINITY : processNaN(sign | INFINITY | (fraction << 13), environment);
}

/** FPCR.FZ16 has no effect on conversions. */
export function toHalf(pattern: number, alternative: boolean, environment: Required<Environment>): number {
  const { rounding } = environment;
  const value = reportedValue(pattern, environment);
  const sign = (pattern >> 16) & 0x8000;
  if (Number.isNaN(value) && !alternative) {
    const nan = processNaN(pattern, environment);
    return ((nan >> 16) & 0x8000) | ((nan >> 13) & 0x7fff);
  }
  const binades = Math.max(((pattern >> 23) & 0xff) - 113, 0);
  const units = (value * 0x100_0000) / 2 ** binades;
  const whole = roundToInteger(units, rounding);
  const magnitude = (binades << 10) + Math.abs(whole);
  if (alternative && !(magnitude <= 0x7fff)) {
    environment.flags |= Flag.invalid;
    return Number.isNaN(value) ? sign : sign | 0x7fff;
  }
  if (!Number.isFinite(value)) return sign | HALF_INFINITY;
  if (!alternative && magnitude >= HALF_INFINITY) {
    environment.flags |= Flag.overflow | Flag.inexact;
    const roundsOutward = roundToInteger(sign ? -0.75 : 0.75, rounding) !== 0;
    return sign | (roundsOutward ? HALF_INFINITY : HALF_INFINITY - 1);
  }
  // FPCR.AH judges tininess after rounding at full precision.
  const judged = environment.alternateHandling ? roundToInteger(2 * units, rounding) / 0x200_0000 : value;
  const tiny = binades === 0 && Math.abs(judged) < HALF_SMALLEST_NORMAL;
  if (whole !== units) environment.flags |= tiny ? Flag.underflow | Flag.inexact : Flag.inexact;
  return sign | magnitude;
}

/** Writes the binary64 value at `to`. */
export function toDouble(view: DataView, to: number, pattern: number, environment: Required<Environment>): void {
  const value = reportedValue(pattern, environment);
  view.setFloat64(to, value, true);
  if (!Number.isNaN(value)) return;
  const nan = processNaN(pattern, environment);
  view.setInt32(to, nan << 29, true);
  view.setInt32(to + 4, (nan >> 3) | 0x7000_0000, true);
}

/** Narrows the binary64 value at `from`. */
export function fromDouble(view: DataView, from: number, environment: Required<Environment>): number {
  const [low, high] = [view.getInt32(from, true), view.getInt32(from + 4, true)];
  const value = view.getFloat64(from, true);
  if (Number.isNaN(value)) {
    // The last bit keeps a signalling NaN from turning into an infinity, and is taken out again.
    const kept = (high & SIGN) | ((high << 3) & ~SIGN) | (low >>> 29);
    const nan = processNaN(kept | 1, environment);
    return nan & (kept | ~1);
  }
  const isSubnormal = value !== 0 && (high & 0x7ff0_0000) === 0;
  // Both formats follow the same rules for a subnormal operand, so the least of binary32 stands in for it.
  if (isSubnormal && reportedValue(1, environment) === 0) return high & SIGN;
  return fromNumber(value, environment);
}

/** Rounds an integer of up to 64 bits to binary64. */
export function integerToDouble(integer: bigint, environment: Required<Environment>): number {
  const magnitude = integer < 0n ? -integer : integer;
  const unit = 1n << BigInt(Math.max(magnitude.toString(2).length - 53, 0));
  // The last bit that is kept goes with those that are dropped, so that a tie can see it.
  const tail = integer % (2n * unit);
  if (tail % unit !== 0n) environment.flags |= Flag.inexact;
  return Number(integer - tail) + Number(unit) * roundToInteger(Number(tail) / Number(unit), environment.rounding);
}
