import { addWords, mulWords } from "../core/arithmetic.js";
import { DEFAULTS, type Environment } from "../core/environment.js";
import { BINARY32, defineFormat } from "../core/formats.js";
import { silentDefaultNaN, unfusedDot } from "../core/overrides.js";
import { roundSum } from "../core/round.js";
import { defaultNaN, flushOperand } from "../core/special-operands.js";
import { fromBinary32Bits, numberOf, fromBfloat16Bits as word } from "../core/word.js";

/** The unfused dot product overflows to infinity, which rounding to odd otherwise never does. */
const UNCLAMPED = /* @__PURE__ */ defineFormat(8, 23, { clamped: 0x7f800000 });

/** BFDotAdd: addend + (a0 × b0 + a1 × b1), with a binary32 addend and result, only default NaNs and no flags. */
export function dotAdd(
  addend: number,
  a0: number,
  a1: number,
  b0: number,
  b1: number,
  env: Environment = DEFAULTS,
): number {
  const total = fromBinary32Bits(addend);
  if (env.fusedDot) {
    const controls = silentDefaultNaN(env);
    return addWords(total, fusedProducts(word(a0), word(a1), word(b0), word(b1), controls), BINARY32, controls) >>> 0;
  }
  const controls = unfusedDot(env);
  const first = mulWords(word(a0), word(b0), UNCLAMPED, controls);
  const second = mulWords(word(a1), word(b1), UNCLAMPED, controls);
  return addWords(total, addWords(first, second, UNCLAMPED, controls), UNCLAMPED, controls) >>> 0;
}

function fusedProducts(a0: number, a1: number, b0: number, b1: number, env: Environment): number {
  const first = numberOf(flushOperand(a0, env)) * numberOf(flushOperand(b0, env));
  const second = numberOf(flushOperand(a1, env)) * numberOf(flushOperand(b1, env));
  return Number.isNaN(first + second) ? defaultNaN(BINARY32, env) : roundSum(first, second, BINARY32, env);
}
