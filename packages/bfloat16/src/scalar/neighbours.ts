import { isNaNBits } from "./classification.js";
import { POSITIVE_INFINITY } from "./constants.js";
import { negate } from "./sign.js";

/** The least value above `a`. +∞ stays, and a NaN is made quiet. */
export function nextUp(a: number): number {
  if (isNaNBits(a)) return a | 0x40;
  if (a === POSITIVE_INFINITY) return a;
  return a > 0x8000 ? a - 1 : (a & 0x7fff) + 1;
}

/** The greatest value below `a`. −∞ stays, and a NaN is made quiet. */
export function nextDown(a: number): number {
  return negate(nextUp(negate(a)));
}

/** How many steps of `nextUp` lie between two values, as a plain number: 0 for the two zeros, NaN if either is NaN. */
export function ulpDistance(a: number, b: number): number {
  return Math.abs(stepsFromZero(a) - stepsFromZero(b));
}

function stepsFromZero(a: number): number {
  if (isNaNBits(a)) return Number.NaN;
  return a >= 0x8000 ? 0x8000 - a : a;
}
