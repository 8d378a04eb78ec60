import { createEnvironment, type Environment, Flag, raise } from "./environment.js";
import type { Format } from "./formats.js";
import { roundWord } from "./round.js";
import { flushOperand, nanResult, reportSubnormals } from "./special-operands.js";
import { isNaNWord, isQuietNaNWord, isSignallingNaNWord, isZeroWord, packWord, rankOf } from "./word.js";

export type Extreme = "min" | "max";

/** Arm's FPMin and FPMax: a NaN propagates. Alternate handling makes them x86's, which favour the second operand. */
export function extremum(which: Extreme, first: number, second: number, format: Format, env: Environment): number {
  const a = flushOperand(first, env);
  const b = flushOperand(second, env);
  if (!env.alternateHandling) return roundedWinner(which, a, b, format, env);
  if (isNaNWord(a) || isNaNWord(b)) {
    raise(env, Flag.invalid);
    return packWord(b, format);
  }
  reportSubnormals(a, b, 0, env);
  return packWord(isZeroWord(a | b) ? b : winner(which, a, b), format);
}

/** Arm's FPMinNum and FPMaxNum: a lone quiet NaN loses. */
export function numericExtremum(
  which: Extreme,
  first: number,
  second: number,
  format: Format,
  env: Environment,
): number {
  const a = flushOperand(first, env);
  const b = flushOperand(second, env);
  if (isNaNWord(a) && isNaNWord(b)) return nanResult(a, b, 0, format, env);
  return roundedWinner(which, isQuietNaNWord(a) ? b : a, isQuietNaNWord(b) ? a : b, format, env);
}

/** Arm's FPAbsMin and FPAbsMax, which flush nothing and know no alternate handling. */
export function absoluteExtremum(which: Extreme, a: number, b: number, format: Format, env: Environment): number {
  if (!isNaNWord(a) && !isNaNWord(b)) return packWord(winner(which, a & 0x7fffffff, b & 0x7fffffff), format);
  const standard = createEnvironment(0);
  standard.defaultNaN = env.defaultNaN ?? false;
  const result = nanResult(a, b, 0, format, standard);
  raise(env, standard.flags);
  return result;
}

function roundedWinner(which: Extreme, a: number, b: number, format: Format, env: Environment): number {
  if (isNaNWord(a) || isNaNWord(b)) return nanResult(a, b, 0, format, env);
  reportSubnormals(a, b, 0, env);
  // The winner is exact, but rounding may flush it.
  return roundWord(winner(which, a, b), format, env);
}

function winner(which: Extreme, a: number, b: number): number {
  return rankOf(a) < rankOf(b) === (which === "min") ? a : b;
}

/** Arm's FPCompare. A signalling comparison finds quiet NaNs invalid too. */
export function compareWords(
  first: number,
  second: number,
  signalling: boolean,
  env: Environment,
): -1 | 0 | 1 | undefined {
  const a = flushOperand(first, env);
  const b = flushOperand(second, env);
  if (isNaNWord(a) || isNaNWord(b)) {
    if (signalling || isSignallingNaNWord(a) || isSignallingNaNWord(b)) raise(env, Flag.invalid);
    return undefined;
  }
  reportSubnormals(a, b, 0, env);
  if (a === b || isZeroWord(a | b)) return 0;
  return rankOf(a) < rankOf(b) ? -1 : 1;
}
