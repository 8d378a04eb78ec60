// Arm's floating-point operations on the bit patterns of any format. The format comes first and the environment last.
export { fromFpcr } from "./arm/fpcr.js";
export { Flag, type RoundingMode, type SoftfloatEnvironment as Environment } from "./core/environment.js";
export { abs, add, div, mul, mulAdd, mulExtended, negate, sqrt, sub } from "./softfloat/arithmetic.js";
export { convert, fromNumber, toNumber } from "./softfloat/conversion.js";
export {
  reciprocalEstimate,
  reciprocalSqrtEstimate,
  reciprocalSqrtStep,
  reciprocalStep,
  unsignedReciprocalEstimate,
  unsignedReciprocalSqrtEstimate,
} from "./softfloat/estimates.js";
export { logB, reciprocalExponent, scale } from "./softfloat/exponents.js";
export { BFLOAT16, BINARY16, BINARY32, BINARY64, type Bits, type Format } from "./softfloat/formats.js";
export { type Fp8Mode, fp8DotAdd, fromFp8, fromFpmr, toFp8 } from "./softfloat/fp8.js";
export {
  type FixedPoint,
  fromFixed,
  roundToIntegral,
  roundToIntegralWithin,
  toFixed,
  toJavaScriptInt32,
} from "./softfloat/integers.js";
export {
  absMax,
  absMin,
  compare,
  equal,
  greater,
  greaterOrEqual,
  max,
  maxNum,
  min,
  minNum,
  unordered,
} from "./softfloat/ordering.js";
export { exponentialSeed, trigMulAdd, trigSelect, trigStartingValue } from "./softfloat/series.js";
export { parse } from "./softfloat/text.js";
export { dot, dotAdd, mulAddWide, mulAddWideZa } from "./softfloat/widening.js";
