import { absWord, negateWord } from "../core/arithmetic.js";
import { DEFAULTS, type Environment } from "../core/environment.js";
import { fromBfloat16Bits as word } from "../core/word.js";

/** Whether the sign bit is set, as it is for −0 and some NaNs. */
export function signBit(a: number): boolean {
  return word(a) < 0;
}

/** Flips the sign bit, but not a NaN's under alternate handling. */
export function negate(a: number, env: Environment = DEFAULTS): number {
  return negateWord(word(a), env) >>> 16;
}

/** Clears the sign bit, but not a NaN's under alternate handling. */
export function abs(a: number, env: Environment = DEFAULTS): number {
  return absWord(word(a), env) >>> 16;
}

/** The first pattern with the sign bit of the second. */
export function copySign(magnitude: number, sign: number): number {
  return ((word(magnitude) & 0x7fffffff) | (word(sign) & 0x80000000)) >>> 16;
}
