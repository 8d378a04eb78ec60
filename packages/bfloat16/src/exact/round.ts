import type { Environment } from "../core/environment.js";
import { BFLOAT16, BINARY32, powerOfTwo } from "../core/formats.js";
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
  const [sign, size] = integer < 0n ? [-1, -integer] : [1, integer];
  if (precision === "binary64") return roundToDouble(sign, size, exponent, env);
  const value = sign * stickyDouble(size, 1n, exponent);
  return numberOf(precision === "binary32" ? round(value, BINARY32, env) : round(value, BFLOAT16, env) << 16);
}

function roundToDouble(sign: number, size: bigint, exponent: number, env: Environment): number {
  const dropped = size.toString(2).length - 53;
  if (dropped <= 0) return sign * Number(size) * powerOfTwo(exponent);
  // The last bit that is kept, the first that is dropped and a sticky bit decide. From 128 to 256 a bfloat16's last
  // place is 1, so rounding them there as a bfloat16 applies the environment's mode and raises its flag.
  const below = BigInt(dropped - 1);
  const tail = Number((size >> below) & 3n) / 2 + (BigInt.asUintN(dropped - 1, size) === 0n ? 0 : 0.25);
  const last = Math.abs(numberOf(round(sign * (128 + tail), BFLOAT16, env) << 16)) - 128;
  return sign * (2 * Number(size >> (below + 2n)) + last) * powerOfTwo(exponent + dropped);
}

/** The square root of a positive integer, rounded to odd. */
export function oddRoot(square: bigint): bigint {
  // Newton's method falls to the root from above.
  let root = 1n << BigInt(2 * square.toString(16).length);
  while (root * root > square) root = (root + square / root) >> 1n;
  return root * root === square ? root : root | 1n;
}
