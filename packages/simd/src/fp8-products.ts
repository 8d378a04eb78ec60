// Sums of products of FP8 values. They are rounded once, to nearest, and flush nothing and raise no flags.
import { f32x4, f64x2, i32x4, type Node, splat, splatDouble, splatSingle, v128 } from "@bfsim/wasm";
import { SIGN } from "./quad.js";
import { INFINITY, MAGNITUDE, plus, sumError, type Wide, widen } from "./rounding.js";
import { BINARY16, shorten } from "./short-formats.js";

const NEAREST = "nearest-even";

function lanewise(compute: (...halves: Node[]) => Node, ...operands: Wide[]): Wide {
  return [compute(...operands.map(([low]) => low)), compute(...operands.map(([, high]) => high))];
}

/**
 * addend + 2^−downscale × Σ products, rounded to odd. All are given as binary32, which holds each product exactly.
 * `fitsBinary64` promises that the products' own sum has at most 53 bits.
 */
export function sumOfProducts(addend: Node, products: readonly Node[], downscale: number, fitsBinary64: boolean): Wide {
  const total = (terms: readonly Node[]): Wide => {
    const sum = terms.map(widen).reduce((a, b) => lanewise(f64x2.add, a, b));
    return downscale === 0 ? sum : lanewise((half) => f64x2.mul(half, splatDouble(2 ** -downscale)), sum);
  };
  const start = widen(addend);
  if (fitsBinary64) return plus(start, total(products), NEAREST);

  // Products are multiples of 2⁻³² below 2³², of 8 bits each, so those on each side of 1 add up exactly.
  const smallBits = products.map((each) => v128.and(f32x4.less(f32x4.abs(each), splatSingle(1)), splat(MAGNITUDE)));
  const large = total(products.map((each, at) => v128.andNot(each, smallBits[at])));
  const small = total(products.map((each, at) => v128.and(each, v128.or(smallBits[at], splat(SIGN)))));
  const twoSum = (a: Wide, b: Wide): [sum: Wide, error: Wide] => {
    const sum = lanewise(f64x2.add, a, b);
    return [sum, lanewise((x, y, z) => sumError(f64x2, x, y, z), a, b, sum)];
  };
  const [high, low] = twoSum(large, small);
  const [sum, error] = twoSum(start, high);
  // Beside an infinity the tail is a NaN, and beside −0 it must not be +0. Adding −0 changes nothing.
  const orNothing = (tail: Node): Node => v128.select(tail, splatDouble(-0), f64x2.less(splat(0), f64x2.abs(tail)));
  return plus(sum, lanewise(orNothing, plus(error, low, NEAREST)), NEAREST);
}

/** For any value but a NaN that was rounded to odd. With `saturates`, only an infinity gives an infinity. */
export function sumAsBinary16(sum: Node, saturates: boolean): Node {
  const magnitude = v128.and(sum, splat(MAGNITUDE));
  const overflowing = splatSingle(2 ** 16);
  const limit = saturates
    ? v128.select(overflowing, splatSingle(BINARY16.greatest), i32x4.equal(magnitude, splat(INFINITY)))
    : overflowing;
  return shorten(v128.or(i32x4.min(magnitude, limit), v128.and(sum, splat(SIGN))), BINARY16, NEAREST).top;
}
