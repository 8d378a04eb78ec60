// FP8 values are bytes, whose formats and scaling FPMR gives. Results round to nearest-even and nothing is flushed.
import { DEFAULTS, type Environment } from "../core/environment.js";
import { sumError } from "../core/error-terms.js";
import { defineFormat, powerOfTwo } from "../core/formats.js";
import { fp8Value, narrowToFp8, widenFp8 } from "../core/fp8.js";
import { wrongType } from "../core/outside-values.js";
import { round, roundSum, tailOfSum } from "../core/round.js";
import { defaultNaN } from "../core/special-operands.js";
import { BINARY16, BINARY32, type Bits, type Format, isBinary64, layoutOf, unsupportedFormat } from "./formats.js";
import { flushedValue, wordOf } from "./operands.js";

/** FPMR's fields. A format is 0 for E5M2, 1 for E4M3, or reserved. */
export interface Fp8Mode {
  /** F8S1. */
  readonly firstFormat: number;
  /** F8S2. */
  readonly secondFormat: number;
  /** F8D. */
  readonly resultFormat: number;
  /** OSM: a sum of products that overflows gives the largest finite value. */
  readonly saturateProducts: boolean;
  /** OSC: so does a conversion to FP8. */
  readonly saturateConversions: boolean;
  /** LSCALE: the power of two that divides products, and values widened from the first source. */
  readonly downscale: number;
  /** LSCALE2: the same for values widened from the second source. */
  readonly secondDownscale: number;
  /** NSCALE: the power of two, of either sign, that multiplies values before they are narrowed. */
  readonly narrowingScale: number;
}

export function fromFpmr(fpmr: bigint): Fp8Mode {
  if (typeof fpmr !== "bigint") throw wrongType("bigint", fpmr);
  const low = Number(BigInt.asIntN(32, fpmr));
  return {
    firstFormat: low & 7,
    secondFormat: (low >> 3) & 7,
    resultFormat: (low >> 6) & 7,
    saturateProducts: (low & (1 << 14)) !== 0,
    saturateConversions: (low & (1 << 15)) !== 0,
    downscale: (low >> 16) & 0x7f,
    secondDownscale: Number((fpmr >> 32n) & 0x3fn),
    narrowingScale: low >> 24,
  };
}

/** FP8ConvertFP and FP8ConvertBF, by the fields for source 1 or 2. Binary16 uses 4 bits of the downscale, BFloat16 6. */
export function fromFp8(to: Format, byte: number, source: 1 | 2, mode: Fp8Mode, env: Environment = DEFAULTS): number {
  if (to.width !== 16) throw unsupportedFormat(to, "BFLOAT16 or BINARY16");
  if (source !== 1 && source !== 2) throw new RangeError(`Expected source 1 or 2, but got ${String(source)}`);
  const downscale = (source === 1 ? mode.downscale : mode.secondDownscale) & (to === BINARY16 ? 15 : 63);
  return widenFp8(byte, source === 1 ? mode.firstFormat : mode.secondFormat, downscale, layoutOf(to), env);
}

/** FPConvertFP8 and BFConvertFP8. Binary16 uses the low 5 bits of the scale, as a signed number. */
export function toFp8(from: Format, a: Bits, mode: Fp8Mode, env: Environment = DEFAULTS): number {
  if (isBinary64(from)) throw unsupportedFormat(from, "BFLOAT16, BINARY16 or BINARY32");
  const scale = from === BINARY16 ? (mode.narrowingScale << 27) >> 27 : mode.narrowingScale;
  return narrowToFp8(wordOf(from, a, DEFAULTS), mode.resultFormat, scale, mode.saturateConversions, env);
}

const SATURATING_BINARY16 = /* @__PURE__ */ defineFormat(5, 10, { infinity: 0x7bff });

/**
 * FP8DotAddFP: addend + 2^−downscale × Σ a[i] × b[i], rounded once to binary16 or binary32, with only default NaNs and
 * no flags. There are 1, 2, 4 or 8 bytes in each of `a` and `b`. Binary16 uses 4 bits of the downscale.
 */
export function fp8DotAdd(
  format: Format,
  addend: Bits,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  mode: Fp8Mode,
  env: Environment = DEFAULTS,
): number {
  if (format !== BINARY16 && format !== BINARY32) throw unsupportedFormat(format, "BINARY16 or BINARY32");
  if (a.length !== b.length || !(a.length <= 8)) {
    throw new RangeError(`Expected two lists of the same length, up to 8 bytes, but got ${a.length} and ${b.length}`);
  }
  // Products have 8 bits and lie from 2⁻³² to 2³², so those on each side of 1 add up exactly. −0 keeps a zero's sign.
  let large = -0;
  let small = -0;
  for (let index = 0; index < a.length; index++) {
    const product = fp8Value(a[index], mode.firstFormat) * fp8Value(b[index], mode.secondFormat);
    if (Math.abs(product) < 1) small += product;
    else large += product;
  }
  const unit = powerOfTwo(-(format === BINARY16 ? mode.downscale & 15 : mode.downscale));
  const high = (large + small) * unit;
  const total = flushedValue(format, addend, DEFAULTS);
  const layout = layoutOf(format);
  if (Number.isNaN(total + high)) return defaultNaN(layout, env) >>> 0;
  if (!Number.isFinite(total + high)) return round(total + high, layout, DEFAULTS) >>> 0;

  // No sum of products is large enough to make binary32 overflow.
  const target = mode.saturateProducts && format === BINARY16 ? SATURATING_BINARY16 : layout;
  const low = sumError(large, small, large + small) * unit;
  if (low === 0) return roundSum(total, high, target, DEFAULTS) >>> 0;
  return roundSum(total + high, tailOfSum(total, high, low), target, DEFAULTS) >>> 0;
}
