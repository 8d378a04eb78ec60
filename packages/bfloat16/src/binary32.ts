// Arm's single-precision operations, on binary32 patterns, which are taken signed or unsigned and returned unsigned.
import {
  absWord,
  addWords,
  divWords,
  mulAddWords,
  mulWords,
  negateWord,
  sqrtWord,
  subWords,
} from "./core/arithmetic.js";
import { DEFAULTS, type Environment } from "./core/environment.js";
import { BINARY32 } from "./core/formats.js";
import { compareWords, extremum, numericExtremum } from "./core/ordering.js";
import { roundBigInt, roundNumber } from "./core/outside-values.js";
import { isNaNWord, numberOf, fromBinary32Bits as word } from "./core/word.js";
import { parseText } from "./text/parse.js";
import { printWord } from "./text/print.js";

/** FPAdd: a + b. */
export function add(a: number, b: number, env: Environment = DEFAULTS): number {
  return addWords(word(a), word(b), BINARY32, env) >>> 0;
}

/** FPSub: a − b. */
export function sub(a: number, b: number, env: Environment = DEFAULTS): number {
  return subWords(word(a), word(b), BINARY32, env) >>> 0;
}

/** FPMul: a × b. */
export function mul(a: number, b: number, env: Environment = DEFAULTS): number {
  return mulWords(word(a), word(b), BINARY32, env) >>> 0;
}

/** FPDiv: a ÷ b. */
export function div(a: number, b: number, env: Environment = DEFAULTS): number {
  return divWords(word(a), word(b), BINARY32, env) >>> 0;
}

/** FPSqrt: √a. */
export function sqrt(a: number, env: Environment = DEFAULTS): number {
  return sqrtWord(word(a), BINARY32, env) >>> 0;
}

/** FPMulAdd: addend + a × b, rounded once. */
export function mulAdd(addend: number, a: number, b: number, env: Environment = DEFAULTS): number {
  return mulAddWords(word(addend), word(a), word(b), BINARY32, env) >>> 0;
}

/** FPMin: a NaN operand gives NaN. */
export function min(a: number, b: number, env: Environment = DEFAULTS): number {
  return extremum("min", word(a), word(b), BINARY32, env) >>> 0;
}

/** FPMax: a NaN operand gives NaN. */
export function max(a: number, b: number, env: Environment = DEFAULTS): number {
  return extremum("max", word(a), word(b), BINARY32, env) >>> 0;
}

/** FPMinNum: a number beats a quiet NaN. */
export function minNum(a: number, b: number, env: Environment = DEFAULTS): number {
  return numericExtremum("min", word(a), word(b), BINARY32, env) >>> 0;
}

/** FPMaxNum: a number beats a quiet NaN. */
export function maxNum(a: number, b: number, env: Environment = DEFAULTS): number {
  return numericExtremum("max", word(a), word(b), BINARY32, env) >>> 0;
}

/** FPNeg: flips the sign, but not a NaN's under alternate handling. */
export function negate(a: number, env: Environment = DEFAULTS): number {
  return negateWord(word(a), env) >>> 0;
}

/** FPAbs: clears the sign, but not a NaN's under alternate handling. */
export function abs(a: number, env: Environment = DEFAULTS): number {
  return absWord(word(a), env) >>> 0;
}

/** FPCompare: `undefined` if unordered. A `signalling` comparison raises `invalid` for a quiet NaN too. */
export function compare(
  a: number,
  b: number,
  signalling: boolean,
  env: Environment = DEFAULTS,
): -1 | 0 | 1 | undefined {
  return compareWords(word(a), word(b), signalling, env);
}

/** Rounds a number once. Every NaN gives the default NaN. */
export function fromNumber(value: number, env: Environment = DEFAULTS): number {
  return roundNumber(value, BINARY32, env) >>> 0;
}

/** Rounds an integer of any size once. */
export function fromBigInt(value: bigint, env: Environment = DEFAULTS): number {
  return roundBigInt(value, BINARY32, env) >>> 0;
}

/** The value of a pattern, exactly. */
export function toNumber(bits: number): number {
  return isNaNWord(word(bits)) ? Number.NaN : numberOf(bits);
}

/** Rounds text once. It reads what the bfloat16 `parse` reads. */
export function parse(text: string, env: Environment = DEFAULTS): number {
  return parseText(text, BINARY32, env) >>> 0;
}

/** The shortest decimal that `parse` reads back to the same value. */
export function format(bits: number): string {
  return printWord(word(bits), BINARY32, "shortest");
}
