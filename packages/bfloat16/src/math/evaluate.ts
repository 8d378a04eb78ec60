// Takes a function on doubles to one on patterns, with the flushing, NaNs, flags and rounding of `sqrt` and `div`.
// The function must give the exact result, or a double that lies strictly between the same two 9-bit numbers.
import { type Environment, Flag, raise } from "../core/environment.js";
import { BFLOAT16 } from "../core/formats.js";
import { round } from "../core/round.js";
import { flushOperand, nanResult, reportSubnormals } from "../core/special-operands.js";
import { fromBfloat16Bits, isNaNWord, isSignallingNaNWord, numberOf } from "../core/word.js";

/** `compute` is never given a NaN. */
export function evaluate(compute: (x: number) => number, operand: number, env: Environment): number {
  const a = flushOperand(fromBfloat16Bits(operand), env);
  return finish(isNaNWord(a) ? Number.NaN : compute(numberOf(a)), a, 0, env);
}

/** `compute` is given quiet NaNs, since some powers of them are numbers. */
export function evaluatePair(
  compute: (x: number, y: number) => number,
  first: number,
  second: number,
  env: Environment,
): number {
  const a = flushOperand(fromBfloat16Bits(first), env);
  const b = flushOperand(fromBfloat16Bits(second), env);
  const signals = isSignallingNaNWord(a) || isSignallingNaNWord(b);
  return finish(signals ? Number.NaN : compute(numberOf(a), numberOf(b)), a, b, env);
}

function finish(result: number, a: number, b: number, env: Environment): number {
  if (Number.isNaN(result)) return nanResult(a, b, 0, BFLOAT16, env);
  reportSubnormals(a, b, 0, env);
  // A result that only overflows is finite as a double, so an infinity from finite operands is a pole.
  if (!Number.isFinite(result) && Number.isFinite(numberOf(a) + numberOf(b))) raise(env, Flag.divideByZero);
  return round(result, BFLOAT16, env);
}
