import { addWords, divWords, mulAddWords, mulWords, scaleWord, sqrtWord, subWords } from "../core/arithmetic.js";
import { DEFAULTS, type Environment } from "../core/environment.js";
import { BFLOAT16 } from "../core/formats.js";
import { fromBfloat16Bits as word } from "../core/word.js";

/** a + b, rounded once. */
export function add(a: number, b: number, env: Environment = DEFAULTS): number {
  return addWords(word(a), word(b), BFLOAT16, env);
}

/** a − b, rounded once. */
export function sub(a: number, b: number, env: Environment = DEFAULTS): number {
  return subWords(word(a), word(b), BFLOAT16, env);
}

/** a × b, rounded once. */
export function mul(a: number, b: number, env: Environment = DEFAULTS): number {
  return mulWords(word(a), word(b), BFLOAT16, env);
}

/** a ÷ b, rounded once. */
export function div(a: number, b: number, env: Environment = DEFAULTS): number {
  return divWords(word(a), word(b), BFLOAT16, env);
}

/** √a, rounded once. */
export function sqrt(a: number, env: Environment = DEFAULTS): number {
  return sqrtWord(word(a), BFLOAT16, env);
}

/** a × b + c, rounded once. */
export function fma(a: number, b: number, c: number, env: Environment = DEFAULTS): number {
  return mulAddWords(word(c), word(a), word(b), BFLOAT16, env);
}

/** a × 2ⁿ, rounded once. `n` is an integer, not a bit pattern. */
export function scale(a: number, n: number, env: Environment = DEFAULTS): number {
  if (!Number.isInteger(n)) throw new RangeError(`Expected an integer power of two to scale by, but got ${String(n)}`);
  return scaleWord(word(a), n, BFLOAT16, env);
}
