// Each result is that of exact arithmetic, rounded once, and so does not depend on the order of the elements.
import type { BFloat16Array } from "../array/bfloat16-array.js";
import { readBits } from "../array/storage.js";
import type { Environment } from "../core/environment.js";
import { flushed, roundedProducts, sumProducts, UNIT } from "../exact/products.js";
import { checkPrecision, oddRoot, type Precision, roundExact } from "../exact/round.js";
import { ONE } from "../scalar/constants.js";
import { checkArrays } from "./operands.js";
import { environmentOf } from "./rounding.js";

/** The sum of the elements, rounded once. */
export function exactSum(a: BFloat16Array, precision: Precision = "binary64", env?: Environment): number {
  checkArrays({ a });
  checkPrecision(precision);
  const controls = environmentOf(env);
  return roundedProducts(flushed(readBits(a), controls), Uint16Array.of(ONE), 0, precision, controls);
}

/** The sum of a[i] × b[i], rounded once. */
export function exactDot(
  a: BFloat16Array,
  b: BFloat16Array,
  precision: Precision = "binary64",
  env?: Environment,
): number {
  checkArrays({ a, b });
  checkPrecision(precision);
  const controls = environmentOf(env);
  return roundedProducts(flushed(readBits(a), controls), flushed(readBits(b), controls), 1, precision, controls);
}

/** The square root of the sum of the squares, rounded once. */
export function exactNorm(a: BFloat16Array, precision: Precision = "binary64", env?: Environment): number {
  checkArrays({ a });
  checkPrecision(precision);
  const controls = environmentOf(env);
  const bits = flushed(readBits(a), controls);
  const squares = sumProducts(bits, bits, 1, controls);
  if (typeof squares === "number") return squares;
  // The root gets 64 more bits, so that its sticky bit is below the last place of any format.
  return roundExact(oddRoot(squares << 128n), UNIT / 2 - 64, precision, controls);
}
