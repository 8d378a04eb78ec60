// A product in which each element is exact until it is rounded, once, to binary32.
import type { Environment } from "../core/environment.js";
import { BINARY32, powerOfTwo } from "../core/formats.js";
import { roundNumber } from "../core/outside-values.js";
import { numberOf } from "../core/word.js";
import { flushed, roundedProducts } from "../exact/products.js";
import type { Factors } from "./stepwise.js";

/** A row of A or a column of B. */
interface Line {
  readonly bits: Uint16Array;
  readonly values: Float32Array;
  /** Its norm, measured in a unit small enough that every element is a whole number of them. */
  readonly size: number;
}

function lineOf(matrix: Uint16Array, first: number, stride: number, length: number): Line {
  const bits = new Uint16Array(length);
  const values = new Float32Array(length);
  let squares = 0;
  let leastField = 0xff;
  for (let i = 0; i < length; i++) {
    bits[i] = matrix[first + i * stride];
    values[i] = numberOf(bits[i] << 16);
    squares += values[i] * values[i];
    if (values[i] !== 0) leastField = Math.min(leastField, (bits[i] >> 7) & 0xff);
  }
  return { bits, values, size: Math.sqrt(squares) * powerOfTwo(134 - leastField) };
}

/** Puts the product's binary32 patterns in `sums`. */
export function multiplyExactly({ a, b, m, k, n }: Factors, sums: Int32Array, env: Environment): void {
  const [left, right] = [a, b].map((matrix) => flushed(matrix, env));
  const columns = Array.from({ length: n }, (_, j) => lineOf(right, j, n, k));
  for (let i = 0; i < m; i++) {
    const row = lineOf(left, i * k, 1, k);
    for (const [j, column] of columns.entries()) {
      // By the Cauchy–Schwarz inequality no partial sum exceeds the product of the sizes, so doubles hold them all.
      const sum = row.size * column.size < powerOfTwo(52) ? dotInDoubles(row.values, column.values) : 0;
      // A sum of zero also goes to `roundedProducts`, which works out its sign.
      sums[i * n + j] = roundNumber(sum || roundedProducts(row.bits, column.bits, 1, "binary32", env), BINARY32, env);
    }
  }
}

function dotInDoubles(x: Float32Array, y: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}
