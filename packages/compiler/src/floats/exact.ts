// The errors of the host's binary32 and binary64 operations, found with those same operations.
import { type f32x4, f64x2, i64x2, type Node, shift64, splat, v128 } from "@bfsim/wasm";
import { splatConstant } from "../lowering/bytes.js";

export type Shape = typeof f32x4 | typeof f64x2;

/** a + b − sum, which is exact unless something overflows (Knuth's two-sum). */
export function sumError(shape: Shape, a: Node, b: Node, sum: Node): Node {
  const ofB = shape.sub(sum, a);
  return shape.add(shape.sub(a, shape.sub(sum, ofB)), shape.sub(b, ofB));
}

/** Two parts of 26 bits each. The value must not be within a rounding of overflow. */
function split(value: Node): [high: Node, low: Node] {
  const high = v128.and(i64x2.add(value, splatConstant(1n << 26n, 8)), splatConstant(-1n << 27n, 8));
  return [high, f64x2.sub(value, high)];
}

/** a × b − product in binary64 (Dekker's). It is exact for factors below 2¹⁰⁰⁰ and a product from 2⁻⁹⁰⁰ to 2¹⁰⁰⁰. */
export function productError(a: Node, b: Node, product: Node): Node {
  const [[a1, a0], [b1, b0]] = [split(a), split(b)];
  const { add, sub, mul } = f64x2;
  return add(add(add(sub(mul(a1, b1), product), mul(a1, b0)), mul(a0, b1)), mul(a0, b0));
}

/** A binary64 sum that was rounded to nearest, as if it had been rounded to odd. */
export function toOdd(sum: Node, error: Node): Node {
  const inexact = f64x2.unequal(error, splat(0));
  const isBeyond = v128.and(i64x2.greater(splat(0), v128.xor(sum, error)), inexact);
  return v128.or(i64x2.add(sum, isBeyond), shift64.right(inexact, 63));
}
