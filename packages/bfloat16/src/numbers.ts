// The package in ordinary numbers and BFloat16Arrays. Nothing here takes or gives a bit pattern.
export { BFloat16Array } from "./array/bfloat16-array.js";
export { getBFloat16, setBFloat16 } from "./array/data-view.js";
export { type Environment, Flag, type RoundingMode } from "./core/environment.js";
export type { Precision } from "./exact/round.js";
export { type Accumulation, matmul, type Product } from "./matrix/matmul.js";
export * from "./numbers/constants.js";
export * from "./numbers/elementwise.js";
export { mulArrayBy, tabulate } from "./numbers/mapping.js";
export { bf16round } from "./numbers/rounding.js";
export * from "./numbers/scalars.js";
export { type Comparison, compareArrays, type Extremes, extremes } from "./numbers/statistics.js";
export { narrowStochastic, roundStochastic } from "./numbers/stochastic.js";
export { exactDot, exactNorm, exactSum } from "./numbers/sums.js";
export type { Category } from "./scalar/classification.js";
export { environment } from "./scalar/environment.js";
export type { Notation } from "./text/print.js";
