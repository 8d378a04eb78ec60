import {
  absWord,
  addWords,
  divWords,
  mulAddWords,
  mulWords,
  negateWord,
  sqrtWord,
  subWords,
} from "../core/arithmetic.js";
import { addDoubles, divDoubles, mulAddDoubles, mulDoubles, sqrtDouble } from "../core/binary64/arithmetic.js";
import { checkedPattern } from "../core/binary64/patterns.js";
import { DEFAULTS, type SoftfloatEnvironment } from "../core/environment.js";
import { packWord } from "../core/word.js";
import { type Bits, type Format, isBinary64, layoutOf } from "./formats.js";
import { exactly, flushedValue, isZeroTimesInfinity, resultFrom, wordOf } from "./operands.js";

/** FPAdd: a + b. */
export function add<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  if (isBinary64(format)) return addDoubles(checkedPattern(a), checkedPattern(b), false, env) as B;
  return (addWords(wordOf(format, a, env), wordOf(format, b, env), layoutOf(format), env) >>> 0) as B;
}

/** FPSub: a − b. */
export function sub<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  if (isBinary64(format)) return addDoubles(checkedPattern(a), checkedPattern(b), true, env) as B;
  return (subWords(wordOf(format, a, env), wordOf(format, b, env), layoutOf(format), env) >>> 0) as B;
}

/** FPMul: a × b. */
export function mul<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  if (isBinary64(format)) return mulDoubles(checkedPattern(a), checkedPattern(b), env) as B;
  return (mulWords(wordOf(format, a, env), wordOf(format, b, env), layoutOf(format), env) >>> 0) as B;
}

/** FPDiv: a ÷ b. */
export function div<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  if (isBinary64(format)) return divDoubles(checkedPattern(a), checkedPattern(b), env) as B;
  return (divWords(wordOf(format, a, env), wordOf(format, b, env), layoutOf(format), env) >>> 0) as B;
}

/** FPSqrt: √a. */
export function sqrt<B extends Bits>(format: Format<B>, a: B, env: SoftfloatEnvironment = DEFAULTS): B {
  if (isBinary64(format)) return sqrtDouble(checkedPattern(a), env) as B;
  return (sqrtWord(wordOf(format, a, env), layoutOf(format), env) >>> 0) as B;
}

/** FPMulAdd: addend + a × b, rounded once. */
export function mulAdd<B extends Bits>(
  format: Format<B>,
  addend: B,
  a: B,
  b: B,
  env: SoftfloatEnvironment = DEFAULTS,
): B {
  if (isBinary64(format)) return mulAddDoubles(checkedPattern(addend), checkedPattern(a), checkedPattern(b), env) as B;
  const total = wordOf(format, addend, env);
  return (mulAddWords(total, wordOf(format, a, env), wordOf(format, b, env), layoutOf(format), env) >>> 0) as B;
}

/** FPMulX: a × b, except that 0 × ∞ is 2, with the product's sign. */
export function mulExtended<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  if (!isZeroTimesInfinity(flushedValue(format, a, env), flushedValue(format, b, env))) return mul(format, a, b, env);
  return exactly(format, (wordOf(format, a, env) ^ wordOf(format, b, env)) < 0 ? -2 : 2);
}

/** FPNeg: flips the sign, but not a NaN's under alternate handling. Nothing is flushed. */
export function negate<B extends Bits>(format: Format<B>, a: B, env: SoftfloatEnvironment = DEFAULTS): B {
  return resultFrom(format, packWord(negateWord(wordOf(format, a, DEFAULTS), env), layoutOf(format)), a);
}

/** FPAbs: clears the sign, but not a NaN's under alternate handling. Nothing is flushed. */
export function abs<B extends Bits>(format: Format<B>, a: B, env: SoftfloatEnvironment = DEFAULTS): B {
  return resultFrom(format, packWord(absWord(wordOf(format, a, DEFAULTS), env), layoutOf(format)), a);
}
