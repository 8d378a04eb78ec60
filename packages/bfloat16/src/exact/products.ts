// Sums of products with no rounding at all. Products of like size share a bin, where a double adds them exactly.
import { type Environment, Flag, raise } from "../core/environment.js";
import { powerOfTwo } from "../core/formats.js";
import { flushOperand, reportSubnormals } from "../core/special-operands.js";
import { isNaNWord, isSignallingNaNWord, numberOf } from "../core/word.js";
import { type Precision, roundExact } from "./round.js";

/** Every product is a whole number of 2^UNIT. The least is 2⁻²⁶⁶; this is even, and lines up with the bins. */
export const UNIT = -268;

/**
 * Bin n takes the products whose exponent fields add up to 4n to 4n + 3. They are multiples of 2^(UNIT + 4n) and less
 * than 2¹⁹ of those, so 2³⁴ of them can be added, which is more than any array holds.
 */
const bins = /* @__PURE__ */ new Float64Array(128);

/** The patterns as operations see them: the same array, or a copy with its subnormals flushed. */
export function flushed(bits: Uint16Array, env: Environment): Uint16Array {
  if (!env.flushToZero && !env.flushInputs && !env.alternateHandling) return bits;
  return bits.map((pattern) => {
    const word = flushOperand(pattern << 16, env);
    reportSubnormals(word, 0, 0, env);
    return word >>> 16;
  });
}

/**
 * Σ x[i] × y[i × stride], as a whole number of 2^UNIT. A sum that is zero, infinite or NaN is given as that number.
 * With a stride of 0, one factor serves every element.
 */
export function sumProducts(x: Uint16Array, y: Uint16Array, stride: number, env: Environment): bigint | number {
  bins.fill(0);
  for (let i = 0; i < x.length; i++) {
    const a = x[i];
    const b = y[i * stride];
    bins[((a & 0x7f80) + (b & 0x7f80)) >> 9] += numberOf(a << 16) * numberOf(b << 16);
  }
  let total = 0n;
  for (let n = 0; n < bins.length; n++) {
    if (!Number.isFinite(bins[n])) return notFinite(x, y, stride, env);
    if (bins[n] !== 0) total += BigInt(bins[n] * powerOfTwo(-UNIT));
  }
  return total === 0n ? signedZero(x, y, stride, env) : total;
}

/** That sum, rounded once. */
export function roundedProducts(
  x: Uint16Array,
  y: Uint16Array,
  stride: number,
  precision: Precision,
  env: Environment,
): number {
  const total = sumProducts(x, y, stride, env);
  return typeof total === "number" ? total : roundExact(total, UNIT, precision, env);
}

function notFinite(x: Uint16Array, y: Uint16Array, stride: number, env: Environment): number {
  let sum = 0;
  let hasNaN = false;
  for (let i = 0; i < x.length; i++) {
    const a = x[i] << 16;
    const b = y[i * stride] << 16;
    if (isSignallingNaNWord(a) || isSignallingNaNWord(b)) raise(env, Flag.invalid);
    if (isNaNWord(a) || isNaNWord(b)) hasNaN = true;
    else sum += numberOf(a) * numberOf(b);
  }
  if (Number.isNaN(sum)) raise(env, Flag.invalid);
  return hasNaN || Number.isNaN(sum) ? Number.NaN : sum;
}

/** As in IEEE 754, zeros of one sign keep it, and any other zero is negative only when rounding toward −∞. */
function signedZero(x: Uint16Array, y: Uint16Array, stride: number, env: Environment): number {
  let negatives = 0;
  for (let i = 0; i < x.length; i++) negatives += (x[i] ^ y[i * stride]) >> 15;
  return negatives > 0 && (negatives === x.length || env.rounding === "toward-negative") ? -0 : 0;
}
