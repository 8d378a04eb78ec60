import { checkedPattern, magnitudeOf } from "../core/binary64/patterns.js";
import { restore, standIn } from "../core/binary64/stand-ins.js";
import { DEFAULTS, type SoftfloatEnvironment } from "../core/environment.js";
import { absoluteExtremum, compareWords, type Extreme, extremum, numericExtremum } from "../core/ordering.js";
import { type Bits, type Format, isBinary64, layoutOf } from "./formats.js";
import { wordOf } from "./operands.js";

/** FPMin: a NaN operand gives NaN. */
export function min<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  return choose(extremum, "min", format, a, b, env);
}

/** FPMax: a NaN operand gives NaN. */
export function max<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  return choose(extremum, "max", format, a, b, env);
}

/** FPMinNum: a number beats a quiet NaN. */
export function minNum<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  return choose(numericExtremum, "min", format, a, b, env);
}

/** FPMaxNum: a number beats a quiet NaN. */
export function maxNum<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  return choose(numericExtremum, "max", format, a, b, env);
}

/** FPAbsMin: the smaller magnitude. Of the controls only DN counts. */
export function absMin<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  return choose(absoluteExtremum, "min", format, a, b, env);
}

/** FPAbsMax: the larger magnitude. Of the controls only DN counts. */
export function absMax<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): B {
  return choose(absoluteExtremum, "max", format, a, b, env);
}

/** FPCompare: NZCV as four bits. A `signalling` comparison raises `invalid` for a quiet NaN too. */
export function compare<B extends Bits>(
  format: Format<B>,
  a: B,
  b: B,
  signalling: boolean,
  env: SoftfloatEnvironment = DEFAULTS,
): number {
  const order = orderOf(format, a, b, signalling, env);
  if (order === undefined) return 0b0011;
  return order === 0 ? 0b0110 : order < 0 ? 0b1000 : 0b0010;
}

/** FPCompareEQ. Its opposite is FPCompareNE. */
export function equal<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): boolean {
  return orderOf(format, a, b, false, env) === 0;
}

/** FPCompareGT: any NaN raises `invalid`. */
export function greater<B extends Bits>(format: Format<B>, a: B, b: B, env: SoftfloatEnvironment = DEFAULTS): boolean {
  return orderOf(format, a, b, true, env) === 1;
}

/** FPCompareGE: any NaN raises `invalid`. */
export function greaterOrEqual<B extends Bits>(
  format: Format<B>,
  a: B,
  b: B,
  env: SoftfloatEnvironment = DEFAULTS,
): boolean {
  return (orderOf(format, a, b, true, env) ?? -1) >= 0;
}

/** FPCompareUN: whether either operand is a NaN. */
export function unordered<B extends Bits>(
  format: Format<B>,
  a: B,
  b: B,
  env: SoftfloatEnvironment = DEFAULTS,
): boolean {
  return orderOf(format, a, b, false, env) === undefined;
}

function orderOf(
  format: Format,
  a: Bits,
  b: Bits,
  signalling: boolean,
  env: SoftfloatEnvironment,
): -1 | 0 | 1 | undefined {
  return compareWords(rankedWord(format, a, b, env), rankedWord(format, b, a, env), signalling, env);
}

function choose<B extends Bits>(
  rule: typeof extremum,
  which: Extreme,
  format: Format<B>,
  a: B,
  b: B,
  env: SoftfloatEnvironment,
): B {
  const flushing = rule === absoluteExtremum ? DEFAULTS : env;
  const result = rule(
    which,
    rankedWord(format, a, b, flushing),
    rankedWord(format, b, a, flushing),
    layoutOf(format),
    env,
  );
  if (!isBinary64(format)) return (result >>> 0) as B;
  const [first, second] = [a as bigint, b as bigint];
  return (isLarger(first, second) ? restore(result, second, first) : restore(result, first, second)) as B;
}

/** Of two stand-ins, the one for the larger magnitude has the larger tag, so that they sort as their operands do. */
function rankedWord(format: Format, bits: Bits, other: Bits, env: SoftfloatEnvironment): number {
  if (!isBinary64(format)) return wordOf(format, bits, env);
  const pattern = checkedPattern(bits);
  return standIn(pattern, isLarger(pattern, checkedPattern(other)) ? 2 : 1);
}

function isLarger(a: bigint, b: bigint): boolean {
  return magnitudeOf(a) > magnitudeOf(b);
}
