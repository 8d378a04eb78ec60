import type { BFloat16Array } from "../array/bfloat16-array.js";
import { tabulate as tabulateBits } from "../bulk/tabulate.js";
import { mulWords } from "../core/arithmetic.js";
import type { Environment } from "../core/environment.js";
import { leadingBits } from "../core/error-terms.js";
import { BFLOAT16, powerOfTwo } from "../core/formats.js";
import { wrongType } from "../core/outside-values.js";
import { roundSum } from "../core/round.js";
import { flushOperand, reportSubnormals } from "../core/special-operands.js";
import { numberOf } from "../core/word.js";
import { fromNumber, toNumber } from "../scalar/conversion.js";
import { checkArrays, resultFor } from "./operands.js";
import { environmentOf } from "./rounding.js";

type Mapper = (a: BFloat16Array, out?: BFloat16Array, env?: Environment) => BFloat16Array;

function mapper(onBits: (a: number, env: Environment) => number): Mapper {
  const map = tabulateBits(onBits);
  return (a, out, env) => {
    checkArrays({ a });
    return map(a, resultFor(a, out), environmentOf(env));
  };
}

/**
 * Makes a function of one number into a function of an array, which rounds its results. It is called once for each
 * value that occurs under each set of controls, so its result must depend on nothing else.
 */
export function tabulate(compute: (a: number, env: Environment) => number): Mapper {
  if (typeof compute !== "function") throw wrongType("function", compute);
  return mapper((a, env) => fromNumber(compute(toNumber(a), env), env));
}

/** Each element times a factor, rounded once. The factor may be any number, and is not rounded first. */
export function mulArrayBy(a: BFloat16Array, factor: number, out?: BFloat16Array, env?: Environment): BFloat16Array {
  if (typeof factor !== "number") throw wrongType("number", factor);
  return mapper((bits, controls) => mulByNumber(bits, factor, controls))(a, out, env);
}

function mulByNumber(bits: number, factor: number, env: Environment): number {
  const word = flushOperand(bits << 16, env);
  const x = numberOf(word);
  const isOrdinary = factor !== 0 && Number.isFinite(factor);
  if (!isOrdinary || x === 0 || !Number.isFinite(x)) {
    // Of an ordinary factor, only the sign matters here.
    return mulWords(word, fromNumber(isOrdinary ? Math.sign(factor) : factor) << 16, BFLOAT16, env);
  }
  reportSubnormals(word, 0, 0, env);
  // Beyond these bounds every product overflows, or underflows, alike.
  const y = Math.sign(factor) * Math.min(Math.max(Math.abs(factor), powerOfTwo(-400)), powerOfTwo(400));
  // Each of the two parts of y is short enough that its product with x is exact.
  const high = leadingBits(y);
  return roundSum(x * high, x * (y - high), BFLOAT16, env);
}
