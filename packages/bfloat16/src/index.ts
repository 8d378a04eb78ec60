export { type Environment, Flag, type RoundingMode } from "./core/environment.js";
export { add, div, fma, mul, scale, sqrt, sub } from "./scalar/arithmetic.js";
export { compare, equal, less, lessOrEqual, max, maxNum, min, minNum, totalOrder } from "./scalar/comparison.js";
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
export { format, parse } from "./scalar/text.js";
export type { Notation } from "./text/print.js";
