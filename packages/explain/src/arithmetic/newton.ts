// The operations of Newton's method, in which 0 × ∞ is no error.
import { type Float, smallNumber } from "./formats.js";
import { flushInput } from "./special-values.js";
import { roundSum } from "./sum.js";
import type { Working } from "./working.js";

function isZeroTimesInfinity(factors: readonly Float[]): boolean {
  return factors.some(({ kind }) => kind === "zero") && factors.some(({ kind }) => kind === "inf");
}

/** FMULX. */
export function mulExtended(working: Working, given: readonly Float[]): Float {
  const [a, b] = given.map((operand) => flushInput(working, operand));
  if (!isZeroTimesInfinity([a, b])) return roundSum(working, { terms: [[a, b]] }, a.format);
  working.note("infinity", "Here 0 × ∞ gives 2, with the sign of the product.");
  return { ...smallNumber(a.format, 2), negative: a.negative !== b.negative };
}

/** FRECPS is 2 − a × b, and FRSQRTS is (3 − a × b) ÷ 2. The first factor comes negated. */
export function newtonStep(working: Working, given: readonly Float[], start: 2 | 3): Float {
  const factors = given.map((operand) => flushInput(working, operand));
  const [{ format }] = factors;
  if (isZeroTimesInfinity(factors)) {
    working.note("infinity", "Here 0 × ∞ counts as zero.");
    return smallNumber(format, start === 2 ? 2 : 1.5);
  }
  return roundSum(working, { terms: [[smallNumber(format, start)], factors], power: start === 2 ? 0 : -1 }, format);
}
