// Bit patterns, named as their counterparts on `Number` are.

/** 1. */
export const ONE = 0x3f80;
/** 2⁻⁷, the gap between 1 and the next value. */
export const EPSILON = 0x3c00;
/** (2 − 2⁻⁷) × 2¹²⁷, about 3.39e38. */
export const MAX_VALUE = 0x7f7f;
/** 2⁻¹²⁶, the smallest positive normal value. */
export const MIN_NORMAL = 0x0080;
/** 2⁻¹³³, the smallest positive subnormal value. */
export const MIN_VALUE = 0x0001;
/** 255, the largest integer that no other integer rounds to. */
export const MAX_SAFE_INTEGER = 0x437f;
export const POSITIVE_INFINITY = 0x7f80;
export const NEGATIVE_INFINITY = 0xff80;
/** The default NaN. */
export const NAN = 0x7fc0;
