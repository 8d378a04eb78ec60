// Exact results that are made of the host's binary32 and binary64 operations, such as those operations' own errors.
import type { Shape } from "@bfsim/simd";
import { f32x4, f64x2, i64x2, type Node, shift64, splat, splatDouble, splatSingle, v128 } from "@bfsim/wasm";
import { splatConstant } from "../lowering/bytes.js";
import { Unsupported } from "../lowering/lowering.js";

export function numberIn(shape: Shape, value: number): Node {
  return shape === f32x4 ? splatSingle(value) : splatDouble(value);
}

const ROUNDERS = {
  "nearest-even": "nearest",
  "toward-positive": "ceil",
  "toward-negative": "floor",
  "toward-zero": "trunc",
} as const;

/** A value rounded to a whole number. */
export function integral(shape: Shape, value: Node, rounding: string): Node {
  if (rounding === "odd") throw new Unsupported("rounding to an odd integer");
  if (rounding !== "nearest-away") return shape[ROUNDERS[rounding as keyof typeof ROUNDERS]](value);
  const whole = shape.trunc(value);
  const isFar = shape.atMost(numberIn(shape, 0.5), shape.abs(shape.sub(value, whole)));
  return shape.add(whole, v128.or(v128.and(isFar, numberIn(shape, 1)), v128.and(value, numberIn(shape, -0))));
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
