export { BFloat16Array } from "./array/bfloat16-array.js";
export { getBFloat16, setBFloat16 } from "./array/data-view.js";
export { dot } from "./bulk/dot.js";
export { addArrays, divArrays, fmaArrays, mulArrays, narrow, subArrays, widen } from "./bulk/elementwise.js";
export type { BitsArray } from "./bulk/operands.js";
export { type Environment, Flag, type RoundingMode } from "./core/environment.js";
export { bf16round } from "./numbers/rounding.js";
export { add, div, fma, mul, scale, sqrt, sub } from "./scalar/arithmetic.js";
export { type Category, classify, isFiniteBits as isFinite, isNaNBits as isNaN } from "./scalar/classification.js";
export { compare, equal, less, lessOrEqual, max, maxNum, min, minNum, totalOrder } from "./scalar/comparison.js";
export * from "./scalar/constants.js";
export {
  fromBigInt,
  fromBinary16,
  fromBinary32,
  fromNumber,
  toBigInt,
  toBinary16,
  toBinary32,
  toNumber,
} from "./scalar/conversion.js";
export { environment } from "./scalar/environment.js";
export { nextDown, nextUp, ulpDistance } from "./scalar/neighbours.js";
export { abs, copySign, negate, signBit } from "./scalar/sign.js";
export { format, parse } from "./scalar/text.js";
export type { Notation } from "./text/print.js";
