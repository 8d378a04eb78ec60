import { DEFAULTS, type Environment } from "../core/environment.js";
import { BFLOAT16 } from "../core/formats.js";
import { compareWords, extremum, numericExtremum } from "../core/ordering.js";
import { rankOf, fromBfloat16Bits as word } from "../core/word.js";

/** The smaller operand, with −0 below +0. A NaN operand gives NaN. */
export function min(a: number, b: number, env: Environment = DEFAULTS): number {
  return extremum("min", word(a), word(b), BFLOAT16, env);
}

/** The larger operand, with +0 above −0. A NaN operand gives NaN. */
export function max(a: number, b: number, env: Environment = DEFAULTS): number {
  return extremum("max", word(a), word(b), BFLOAT16, env);
}

/** As `min`, but a number beats a quiet NaN. */
export function minNum(a: number, b: number, env: Environment = DEFAULTS): number {
  return numericExtremum("min", word(a), word(b), BFLOAT16, env);
}

/** As `max`, but a number beats a quiet NaN. */
export function maxNum(a: number, b: number, env: Environment = DEFAULTS): number {
  return numericExtremum("max", word(a), word(b), BFLOAT16, env);
}

/** −1, 0 or 1 as a is below, equal to or above b, and `undefined` if either is NaN. The two zeros are equal. */
export function compare(a: number, b: number, env: Environment = DEFAULTS): -1 | 0 | 1 | undefined {
  return compareWords(word(a), word(b), false, env);
}

/** Whether a = b as numbers. A NaN equals nothing. */
export function equal(a: number, b: number, env: Environment = DEFAULTS): boolean {
  return compare(a, b, env) === 0;
}

/** Whether a < b. As in IEEE 754, any NaN makes it false and raises `invalid`. */
export function less(a: number, b: number, env: Environment = DEFAULTS): boolean {
  return compareWords(word(a), word(b), true, env) === -1;
}

/** Whether a ≤ b. As in IEEE 754, any NaN makes it false and raises `invalid`. */
export function lessOrEqual(a: number, b: number, env: Environment = DEFAULTS): boolean {
  return (compareWords(word(a), word(b), true, env) ?? 1) <= 0;
}

/** A comparator for `sort` in IEEE 754's total order: −NaN, −∞, …, −0, +0, …, +∞, +NaN. */
export function totalOrder(a: number, b: number): number {
  return Math.sign(rankOf(word(a)) - rankOf(word(b)));
}
