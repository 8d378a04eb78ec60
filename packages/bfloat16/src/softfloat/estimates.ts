// First guesses at 1 ÷ a and 1 ÷ √a, and the Newton-Raphson steps that refine them. Under alternate handling they
// round to nearest-even, set FZ and FIZ, and raise no flags.
import { roundDoubleMulAdd } from "../core/binary64/round.js";
import { DEFAULTS, type SoftfloatEnvironment } from "../core/environment.js";
import { alternateConversion } from "../core/overrides.js";
import { roundSum } from "../core/round.js";
import { fromBinary32Bits } from "../core/word.js";
import { div, mul, negate, sqrt } from "./arithmetic.js";
import { BINARY32, type Bits, type Format, isBinary64, layoutOf } from "./formats.js";
import { exactly, flushedValue, isZeroTimesInfinity, normalize, roundScaled } from "./operands.js";

/** FPRecipEstimate. */
export function reciprocalEstimate<B extends Bits>(format: Format<B>, a: B, env: SoftfloatEnvironment = DEFAULTS): B {
  const controls = alternateConversion(env);
  const value = flushedValue(format, a, controls);
  if (value === 0 || !Number.isFinite(value)) return div(format, exactly(format, 1), a, controls);
  const { significand, exponent } = normalize(value);
  return roundScaled(format, Math.sign(value) * inverse(significand, precision(format, env)), -exponent, controls);
}

/** FPRSqrtEstimate. */
export function reciprocalSqrtEstimate<B extends Bits>(
  format: Format<B>,
  a: B,
  env: SoftfloatEnvironment = DEFAULTS,
): B {
  const controls = alternateConversion(env);
  const value = flushedValue(format, a, controls);
  if (!(value > 0 && Number.isFinite(value)))
    return div(format, exactly(format, 1), sqrt(format, a, controls), controls);
  const { significand, exponent } = normalize(value);
  return roundScaled(
    format,
    inverseRoot(significand, exponent & 1, precision(format, env)),
    -(exponent >> 1),
    controls,
  );
}

/** UnsignedRecipEstimate, for URECPE: the operand has 32 fraction bits, and the result 31. */
export function unsignedReciprocalEstimate(a: number): number {
  const operand = fromBinary32Bits(a) >>> 0;
  return operand < 0x8000_0000 ? 0xffff_ffff : inverse(operand / 0x8000_0000, STANDARD) * 0x1_0000_0000;
}

/** UnsignedRSqrtEstimate, for URSQRTE: the operand has 32 fraction bits, and the result 31. */
export function unsignedReciprocalSqrtEstimate(a: number): number {
  const operand = fromBinary32Bits(a) >>> 0;
  if (operand < 0x4000_0000) return 0xffff_ffff;
  return inverseRoot(normalize(operand).significand, operand >>> 31, STANDARD) * 0x1_0000_0000;
}

/** FPRecipStepFused: 2 − a × b, rounded once, where 0 × ∞ counts as zero. */
export function reciprocalStep<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  return step(format, 2, 1, a, b, alternateConversion(env));
}

/** FPRSqrtStepFused: (3 − a × b) ÷ 2, rounded once, where 0 × ∞ counts as zero. */
export function reciprocalSqrtStep<B extends Bits>(
  format: Format<B>,
  a: B,
  b: B,
  env: SoftfloatEnvironment = DEFAULTS,
): B {
  return step(format, 1.5, 0.5, a, b, alternateConversion(env));
}

/** start − weight × a × b, for a weight of 1 or ½. */
function step<B extends Bits>(
  format: Format<B>,
  start: number,
  weight: number,
  a: B,
  b: B,
  env: SoftfloatEnvironment,
): B {
  const x = -flushedValue(format, a, env);
  const y = flushedValue(format, b, env);
  if (isZeroTimesInfinity(x, y)) return exactly(format, start);
  if (Number.isNaN(x * y)) return mul(format, negate(format, a, env), b, env);
  if (!isBinary64(format)) return (roundSum(start, weight * x * y, layoutOf(format), env) >>> 0) as B;
  // Halving a tiny factor could lose a bit. If both are tiny, only their product's sign reaches the result.
  if (Math.abs(x) > 1e-300) return roundDoubleMulAdd(start, weight * x, y, env) as B;
  return roundDoubleMulAdd(start, x, Math.abs(y) > 1e-300 ? weight * y : y, env) as B;
}

/**
 * The range from 1 to 2 is cut into `intervals` equal parts. An estimate is taken at the middle of its operand's part,
 * and is rounded to a multiple of 1 ÷ `steps`.
 */
interface Precision {
  readonly intervals: number;
  readonly steps: number;
}

const STANDARD: Precision = { intervals: 256, steps: 512 };
const INCREASED: Precision = { intervals: 2048, steps: 8192 };

/** FEAT_RPRES is taken to be present wherever FPCR.AH is. */
function precision(format: Format, env: SoftfloatEnvironment): Precision {
  return format === BINARY32 && env.alternateHandling ? INCREASED : STANDARD;
}

function middle(significand: number, intervals: number): number {
  return (Math.floor(significand * intervals) + 0.5) / intervals;
}

function inverse(significand: number, { intervals, steps }: Precision): number {
  return Math.round(steps / middle(significand, intervals)) / steps;
}

/** The root's intervals are shared between two binades. `binade` is 0 for the lower and 1 for the upper. */
function inverseRoot(significand: number, binade: number, { intervals, steps }: Precision): number {
  return Math.round(steps / Math.sqrt((1 + binade) * middle(significand, intervals / 2))) / steps;
}
