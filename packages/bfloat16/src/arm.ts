// Arm's BFloat16 operations, on bit patterns. A binary32 pattern is taken signed or unsigned, and returned unsigned.
export { dotAdd } from "./arm/dot.js";
export { fromFp8, toFp8 } from "./arm/fp8.js";
export { fromFpcr } from "./arm/fpcr.js";
export { addZa, mulAdd, mulAddWide, mulAddWideZa, mulAddZa, subZa } from "./arm/operations.js";
export { max, maxNum, min, minNum } from "./scalar/comparison.js";
export { fromBinary32 as narrow } from "./scalar/conversion.js";
export { negate } from "./scalar/sign.js";
