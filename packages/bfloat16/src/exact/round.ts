import { doubleOf } from "../core/binary64/patterns.js";
import { roundInteger } from "../core/binary64/round.js";
import type { Environment } from "../core/environment.js";
import { BFLOAT16, BINARY32 } from "../core/formats.js";
import { stickyDouble } from "../core/outside-values.js";
import { round } from "../core/round.js";
import { numberOf } from "../core/word.js";

/** The format to which an exact result is rounded. It is then given as an ordinary number. */
export type Precision = "binary64" | "binary32" | "bfloat16";

export function checkPrecision(precision: Precision): void {
  if (precision === "binary64" || precision === "binary32" || precision === "bfloat16") return;
  throw new RangeError(`Unknown precision "${String(precision)}": use binary64, binary32 or bfloat16`);
}

/** Rounds integer × 2^exponent, which is not zero and is well within a double's range. */
export function roundExact(integer: bigint, exponent: number, precision: Precision, env: Environment): number {
  if (precision === "binary64") return doubleOf(roundInteger(integer, exponent, env));
  const [sign, size] = integer < 0n ? [-1, -integer] : [1, integer];
  const value = sign * stickyDouble(size, 1n, exponent);
  return numberOf(precision === "binary32" ? round(value, BINARY32, env) : round(value, BFLOAT16, env) << 16);
}

/** The square root of a positive integer, rounded to odd. */
export function oddRoot(square: bigint): bigint {
  // Newton's method falls to the root from above.
  let root = 1n << BigInt(2 * square.toString(16).length);
  while (root * root > square) root = (root + square / root) >> 1n;
  return root * root === square ? root : root | 1n;
}
