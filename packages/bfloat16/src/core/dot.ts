// Two-way dot products of words that came from a 16-bit format. The result is a word.
import { addWords, mulWords } from "./arithmetic.js";
import type { Environment } from "./environment.js";
import { BINARY32, defineFormat } from "./formats.js";
import { silentDefaultNaN, unfusedDot } from "./overrides.js";
import { roundSum } from "./round.js";
import { flushOperand, nanResult } from "./special-operands.js";
import { isNaNWord, isSignallingNaNWord, numberOf } from "./word.js";

/** Arm's FPDot: a0 × b0 + a1 × b1, rounded once. */
export function dotWords(a0: number, a1: number, b0: number, b1: number, env: Environment): number {
  const first = numberOf(flushOperand(a0, env)) * numberOf(flushOperand(b0, env));
  const second = numberOf(flushOperand(a1, env)) * numberOf(flushOperand(b1, env));
  return Number.isNaN(first + second) ? dotNaN([a0, a1, b0, b1], env) : roundSum(first, second, BINARY32, env);
}

/** A signalling NaN comes first even under alternate handling. */
function dotNaN(operands: readonly number[], env: Environment): number {
  return nanResult(operands.find(isSignallingNaNWord) ?? operands.find(isNaNWord) ?? 0, 0, 0, BINARY32, env);
}

/** The unfused dot product overflows to infinity, which rounding to odd otherwise never does. */
const UNCLAMPED = /* @__PURE__ */ defineFormat(8, 23, { clamped: 0x7f800000 });

/** Arm's BFDotAdd. */
export function bfloat16DotAdd(
  addend: number,
  a0: number,
  a1: number,
  b0: number,
  b1: number,
  env: Environment,
): number {
  if (env.fusedDot) {
    const controls = silentDefaultNaN(env);
    return addWords(addend, dotWords(a0, a1, b0, b1, controls), BINARY32, controls);
  }
  const controls = unfusedDot(env);
  const first = mulWords(a0, b0, UNCLAMPED, controls);
  const second = mulWords(a1, b1, UNCLAMPED, controls);
  return addWords(addend, addWords(first, second, UNCLAMPED, controls), UNCLAMPED, controls);
}
