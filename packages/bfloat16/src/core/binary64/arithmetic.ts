// Operands and results are binary64 patterns. Whatever gives a NaN is left to the routine for words, on stand-ins.
import { addWords, divWords, mulAddWords, mulWords, sqrtWord, subWords } from "../arithmetic.js";
import { type Environment, Flag, raise } from "../environment.js";
import { BINARY32 } from "../formats.js";
import { flushOperand, reportSubnormals } from "../special-operands.js";
import { isZeroWord } from "../word.js";
import { doubleOf, SMALLEST_NORMAL } from "./patterns.js";
import {
  roundDoubleMulAdd,
  roundDoubleProduct,
  roundDoubleQuotient,
  roundDoubleRoot,
  roundDoubleSum,
} from "./round.js";
import { restore, standIn } from "./stand-ins.js";

/** The value that an operation sees in place of its operand. */
export function flushedDouble(bits: bigint, env: Environment): number {
  const value = doubleOf(bits);
  return isSubnormal(value) && isZeroWord(flushOperand(standIn(bits, 1), env)) ? value * 0 : value;
}

function isSubnormal(value: number): boolean {
  return Math.abs(value) < SMALLEST_NORMAL && value !== 0;
}

function reportSubnormalDoubles(x: number, y: number, z: number, env: Environment): void {
  // The word 1 is subnormal, so it can stand in for any subnormal double.
  if (env.alternateHandling && (isSubnormal(x) || isSubnormal(y) || isSubnormal(z))) reportSubnormals(1, 0, 0, env);
}

function nanOf(operation: typeof addWords, a: bigint, b: bigint, env: Environment): bigint {
  return restore(operation(standIn(a, 1), standIn(b, 2), BINARY32, env), a, b);
}

export function addDoubles(a: bigint, b: bigint, subtracts: boolean, env: Environment): bigint {
  const x = flushedDouble(a, env);
  const y = subtracts ? -flushedDouble(b, env) : flushedDouble(b, env);
  if (Number.isNaN(x + y)) return nanOf(subtracts ? subWords : addWords, a, b, env);
  reportSubnormalDoubles(x, y, 0, env);
  return roundDoubleSum(x, y, env);
}

export function mulDoubles(a: bigint, b: bigint, env: Environment): bigint {
  const x = flushedDouble(a, env);
  const y = flushedDouble(b, env);
  if (Number.isNaN(x * y)) return nanOf(mulWords, a, b, env);
  reportSubnormalDoubles(x, y, 0, env);
  return roundDoubleProduct(x, y, env);
}

export function mulAddDoubles(addend: bigint, a: bigint, b: bigint, env: Environment): bigint {
  const x = flushedDouble(a, env);
  const y = flushedDouble(b, env);
  const z = flushedDouble(addend, env);
  // A product that only overflows is no infinity, and cancels none.
  if (Number.isNaN(Number.isFinite(x) && Number.isFinite(y) ? z : x * y + z)) {
    return restore(mulAddWords(standIn(addend, 1), standIn(a, 2), standIn(b, 3), BINARY32, env), addend, a, b);
  }
  reportSubnormalDoubles(x, y, z, env);
  return roundDoubleMulAdd(z, x, y, env);
}

export function divDoubles(a: bigint, b: bigint, env: Environment): bigint {
  const x = flushedDouble(a, env);
  const y = flushedDouble(b, env);
  if (Number.isNaN(x / y)) return nanOf(divWords, a, b, env);
  if (y !== 0) reportSubnormalDoubles(x, y, 0, env);
  else if (Number.isFinite(x)) raise(env, Flag.divideByZero);
  return roundDoubleQuotient(x, y, env);
}

export function sqrtDouble(a: bigint, env: Environment): bigint {
  const x = flushedDouble(a, env);
  if (!(x >= 0)) return restore(sqrtWord(standIn(a, 1), BINARY32, env), a);
  reportSubnormalDoubles(x, 0, 0, env);
  return roundDoubleRoot(x, env);
}
