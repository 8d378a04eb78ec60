import { mulAddWide } from "../arm/operations.js";
import { readBits } from "../array/storage.js";
import type { Environment } from "../core/environment.js";
import { isNaNWord, numberOf } from "../core/word.js";
import { type BitsArray, checkBits } from "./operands.js";

/**
 * The sum of a[i] × b[i] as a number. It is kept in binary32, starts at +0, and is rounded once for each element in
 * order, as by a chain of Arm's BFMLALB.
 */
export function dot(a: BitsArray, b: BitsArray, env?: Environment): number {
  checkBits("a", a);
  checkBits("b", b, a.length);
  const x = readBits(a);
  const y = readBits(b);
  let sum = 0;
  if (env === undefined) {
    // A double has over twice the precision of either term, so rounding their sum to it first does no harm.
    for (let i = 0; i < x.length; i++) sum = Math.fround(sum + numberOf(x[i] << 16) * numberOf(y[i] << 16));
    return Number.isNaN(sum) ? Number.NaN : sum;
  }
  for (let i = 0; i < x.length; i++) sum = mulAddWide(sum, x[i], y[i], env);
  return isNaNWord(sum) ? Number.NaN : numberOf(sum);
}
