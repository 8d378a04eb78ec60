export type { Context } from "./context.js";
export { abs, add, div, max, min, mul, mulHigh, negate, sub } from "./language/arithmetic.js";
export { countLeadingSignBits, polynomialMul, selectBits } from "./language/bit-patterns.js";
export {
  countLeadingZeros,
  countOnes,
  reinterpret,
  reverseBits,
  reverseBytes,
  rotateRight,
  shiftLeft,
  shiftRight,
} from "./language/bits.js";
export {
  equal,
  flagsOfCompare,
  greater,
  greaterOrEqual,
  less,
  lessOrEqual,
  notEqual,
  unordered,
} from "./language/comparisons.js";
export { complexFactors, rotateComplex } from "./language/complex.js";
export { constant, laneNumber, type Operand, perLane, rowNumber } from "./language/constants.js";
export { convert } from "./language/conversions.js";
export {
  absoluteDifference,
  doublingMulHigh,
  doublingMulLong,
  halvingAdd,
  halvingSub,
  roundingShiftRight,
  saturatingShiftLeft,
  shiftBy,
} from "./language/fixed-point.js";
export { flags, flagsOfAdd, flagsOfSub, holds, setFlags } from "./language/flags.js";
export { floatConstant, maxNum, minNum, roundToIntegral, scale, sqrt } from "./language/floating-point.js";
export { and, not, or, select, xor } from "./language/logic.js";
export { type AccessOptions, load, readable, requireWithinGranule, store } from "./language/memory.js";
export { defineOperation } from "./language/operations.js";
export { anyTrue, countTrue, endOfTrue, firstTrue, flagsOfTest, leading } from "./language/predicates.js";
export { dotAdd, dotAddUnder, matrixFactors, mulAdd } from "./language/products.js";
export {
  acrossLanes,
  choose,
  concatenate,
  deinterleave,
  even,
  indexed,
  interleave,
  lane,
  lookUp,
  odd,
  pick,
  startingAt,
} from "./language/rearranging.js";
export { reduce } from "./language/reductions.js";
export { counter, ffr, kept, p, predicateData, scalar, special, v, x, z, zt0 } from "./language/registers.js";
export { rangeOf, saturate, saturatingAdd, saturatingSub } from "./language/saturation.js";
export { setScalar } from "./language/scalar-results.js";
export { formatOf, fromSoftfloat } from "./language/softfloat.js";
export { call, fault, helper, jump, returnTo, set } from "./language/statements.js";
export { perRow, tile, tileSlices, zaVectors } from "./language/za.js";
export type { Behaviour, Controls, Expression, Lanes, Operation, Place, Register, Statement } from "./nodes.js";
export {
  bitsOf,
  bytesOf,
  type FloatType,
  float,
  type IntegerType,
  isFloat,
  isSigned,
  resized,
  type Size,
  signed,
  type Type,
  unsigned,
  type Value,
} from "./types.js";
