// Arm's rules for subnormal and NaN operands. An operation with fewer than three operands passes zero for the rest.
import { type Environment, Flag, raise } from "./environment.js";
import type { Format } from "./formats.js";
import { isNaNWord, isSignallingNaNWord, isSubnormalWord, packWord } from "./word.js";

/** The word that an operation sees in place of its operand. */
export function flushOperand(word: number, env: Environment): number {
  return (word & 0x7f800000) === 0 ? flushIfAsked(word, env) : word;
}

function flushIfAsked(word: number, env: Environment): number {
  if (env.flushToZero && !env.alternateHandling) {
    if (isSubnormalWord(word)) raise(env, Flag.inputDenormal);
    return word & 0x80000000;
  }
  return env.flushInputs ? word & 0x80000000 : word;
}

/** Alternate handling reports the subnormal operands that were used, not those that were flushed. */
export function reportSubnormals(a: number, b: number, c: number, env: Environment): void {
  if (env.alternateHandling && (isSubnormalWord(a) || isSubnormalWord(b) || isSubnormalWord(c))) {
    raise(env, Flag.inputDenormal);
  }
}

export function defaultNaN(format: Format, env: Environment): number {
  const quiet = format.infinity | (1 << (format.fractionBits - 1));
  return env.alternateHandling ? format.signBit | quiet : quiet;
}

export function invalidOperation(format: Format, env: Environment): number {
  raise(env, Flag.invalid);
  return defaultNaN(format, env);
}

/** The result of an operation that gives NaN, from its operands in order of priority. With no NaN among them it is invalid. */
export function nanResult(a: number, b: number, c: number, format: Format, env: Environment): number {
  const first = isNaNWord(a) ? a : isNaNWord(b) ? b : c;
  if (!isNaNWord(first)) return invalidOperation(format, env);
  const signalling = isSignallingNaNWord(a) ? a : isSignallingNaNWord(b) ? b : isSignallingNaNWord(c) ? c : 0;
  if (signalling !== 0) raise(env, Flag.invalid);
  if (env.defaultNaN) return defaultNaN(format, env);
  return packWord((signalling === 0 || env.alternateHandling ? first : signalling) | 0x400000, format);
}
