// Values, named as their counterparts on `Number` are.

/** 2⁻⁷, the gap between 1 and the next value. */
export const EPSILON: number = 0.0078125;
/** (2 − 2⁻⁷) × 2¹²⁷, the largest finite value. */
export const MAX_VALUE: number = 3.3895313892515355e38;
/** 2⁻¹²⁶, the smallest positive normal value. */
export const MIN_NORMAL: number = 1.1754943508222875e-38;
/** 2⁻¹³³, the smallest positive subnormal value. */
export const MIN_VALUE: number = 9.183549615799121e-41;
/** The largest integer that no other integer rounds to. */
export const MAX_SAFE_INTEGER: number = 255;
