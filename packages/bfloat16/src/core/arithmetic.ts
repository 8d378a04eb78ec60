// Operands are words, and the result is a pattern of the given format. A double holds any product of two words exactly.
import { type Environment, Flag, raise } from "./environment.js";
import { type Format, powerOfTwo } from "./formats.js";
import { round, roundSum, roundWord } from "./round.js";
import { flushOperand, invalidOperation, nanResult, reportSubnormals } from "./special-operands.js";
import { isInfiniteWord, isNaNWord, isQuietNaNWord, isZeroWord, numberOf } from "./word.js";

export function addWords(first: number, second: number, format: Format, env: Environment): number {
  const a = flushOperand(first, env);
  const b = flushOperand(second, env);
  const x = numberOf(a);
  const y = numberOf(b);
  if (Number.isNaN(x + y)) return nanResult(a, b, 0, format, env);
  reportSubnormals(a, b, 0, env);
  return roundSum(x, y, format, env);
}

export function subWords(first: number, second: number, format: Format, env: Environment): number {
  return addWords(first, isNaNWord(second) ? second : second ^ 0x80000000, format, env);
}

export function mulWords(first: number, second: number, format: Format, env: Environment): number {
  const a = flushOperand(first, env);
  const b = flushOperand(second, env);
  const product = numberOf(a) * numberOf(b);
  if (Number.isNaN(product)) return nanResult(a, b, 0, format, env);
  reportSubnormals(a, b, 0, env);
  return round(product, format, env);
}

export function mulAddWords(addend: number, first: number, second: number, format: Format, env: Environment): number {
  const a = flushOperand(first, env);
  const b = flushOperand(second, env);
  const c = flushOperand(addend, env);
  const product = numberOf(a) * numberOf(b);
  const z = numberOf(c);
  if (Number.isNaN(product + z)) return mulAddNaN(c, a, b, format, env);
  reportSubnormals(a, b, c, env);
  return roundSum(product, z, format, env);
}

function mulAddNaN(addend: number, a: number, b: number, format: Format, env: Environment): number {
  if (env.alternateHandling) return nanResult(a, b, addend, format, env);
  const zeroTimesInfinity = (isZeroWord(a) && isInfiniteWord(b)) || (isInfiniteWord(a) && isZeroWord(b));
  if (zeroTimesInfinity && isQuietNaNWord(addend)) return invalidOperation(format, env);
  return nanResult(addend, a, b, format, env);
}

/** An inexact quotient or root of 24-bit numbers is too far from a rounding boundary for its double to land on one. */
export function divWords(dividend: number, divisor: number, format: Format, env: Environment): number {
  const a = flushOperand(dividend, env);
  const b = flushOperand(divisor, env);
  const quotient = numberOf(a) / numberOf(b);
  if (Number.isNaN(quotient)) return nanResult(a, b, 0, format, env);
  if (!isZeroWord(b)) reportSubnormals(a, b, 0, env);
  else if (!isInfiniteWord(a)) raise(env, Flag.divideByZero);
  return round(quotient, format, env);
}

export function sqrtWord(operand: number, format: Format, env: Environment): number {
  const a = flushOperand(operand, env);
  const root = Math.sqrt(numberOf(a));
  if (Number.isNaN(root)) return nanResult(a, 0, 0, format, env);
  reportSubnormals(a, 0, 0, env);
  return round(root, format, env);
}

export function scaleWord(operand: number, n: number, format: Format, env: Environment): number {
  const a = flushOperand(operand, env);
  if (isNaNWord(a)) return nanResult(a, 0, 0, format, env);
  reportSubnormals(a, 0, 0, env);
  // 2⁵¹² takes every word out of its own range, and none out of a double's.
  return round(numberOf(a) * powerOfTwo(Math.max(-512, Math.min(n, 512))), format, env);
}

export function convertWord(operand: number, format: Format, env: Environment): number {
  const a = flushOperand(operand, env);
  return isNaNWord(a) ? nanResult(a, 0, 0, format, env) : roundWord(a, format, env);
}

/** Under alternate handling the sign of a NaN means nothing, and is left alone. */
export function negateWord(word: number, env: Environment): number {
  return env.alternateHandling && isNaNWord(word) ? word : word ^ 0x80000000;
}

export function absWord(word: number, env: Environment): number {
  return word < 0 ? negateWord(word, env) : word;
}
