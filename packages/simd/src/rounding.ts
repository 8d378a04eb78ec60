// One rounding for any value, by way of binary64, which holds every product exactly.
import {
  f32x4,
  f64x2,
  i32x4,
  i64x2,
  type Node,
  shift32,
  shift64,
  shuffle,
  splat,
  splatDouble,
  v128,
} from "@bfsim/wasm";
import { type Rounding, SIGN } from "./quad.js";

export const INFINITY = 0x7f80_0000;
export const MAGNITUDE = 0x7fff_ffff;

/** Four lanes as binary64: the first two, and the last two. */
export type Wide = readonly [Node, Node];

export function widen(bits: Node): Wide {
  return [f64x2.promote(bits), f64x2.promote(shuffle(bits, bits, [2, 3, 2, 3]))];
}

/** To the nearest binary32. */
export function narrow([low, high]: Wide): Node {
  return shuffle(f32x4.demote(low), f32x4.demote(high), [0, 2]);
}

/** To binary32, rounding to odd. The values must be zero, not finite, or in binary32's normal range. */
export function narrowToOdd([low, high]: Wide): Node {
  const dropped = shift64.right(splat(-1), 35);
  const sticky = (value: Node): Node =>
    v128.andNot(v128.or(value, i64x2.add(v128.and(value, dropped), dropped)), dropped);
  return narrow([sticky(low), sticky(high)]);
}

export type Shape = typeof f32x4 | typeof f64x2;

/** a + b − sum, which is exact unless something overflows (Knuth's two-sum). */
export function sumError(shape: Shape, a: Node, b: Node, sum: Node): Node {
  const ofB = shape.sub(sum, a);
  return shape.add(shape.sub(a, shape.sub(sum, ofB)), shape.sub(b, ofB));
}

export function times(a: Wide, b: Wide): Wide {
  return [f64x2.mul(a[0], b[0]), f64x2.mul(a[1], b[1])];
}

/** a + b rounded to odd, which a later rounding to binary32 or less cannot tell from the exact sum. */
export function plus(a: Wide, b: Wide, rounding: Rounding): Wide {
  const half = (x: Node, y: Node): Node => {
    const zero = splat(0);
    const sum = f64x2.add(x, y);
    const error = f64x2.add(f64x2.sub(y, f64x2.sub(sum, x)), f64x2.sub(x, f64x2.sub(sum, y)));
    // With an infinite term the error is a NaN, for which both comparisons are false.
    const inexact = f64x2.less(zero, f64x2.abs(error));
    const odd = v128.or(i64x2.add(sum, f64x2.less(f64x2.mul(error, sum), zero)), shift64.right(inexact, 63));
    if (rounding !== "toward-negative") return odd;
    return v128.or(odd, v128.and(f64x2.equal(sum, zero), v128.and(v128.or(x, y), splatDouble(-0))));
  };
  return [half(a[0], b[0]), half(a[1], b[1])];
}

/** Binary32 bits, and a mask for each thing that happened. The masks mean nothing in a NaN's lane. */
export interface Outcome {
  readonly bits: Node;
  readonly inexact: Node;
  /** Not zero, and below the least normal value. */
  readonly tiny: Node;
  readonly overflow: Node;
}

function toInteger(value: Node, rounding: Rounding): Node {
  if (rounding === "odd") {
    const half = f64x2.mul(value, splatDouble(0.5));
    return f64x2.add(f64x2.floor(half), f64x2.ceil(half));
  }
  const { nearest, ceil, floor, trunc } = f64x2;
  return { "nearest-even": nearest, "toward-positive": ceil, "toward-negative": floor, "toward-zero": trunc }[rounding](
    value,
  );
}

export const BINARY16_FRACTION_BITS = 10;

/**
 * Rounds to `fractionBits` bits of fraction, in binary16's exponent range if they are binary16's, and otherwise in
 * binary32's. Rounding to odd overflows to infinity. With `judgesAfter`, as under FPCR.AH, a value is tiny only if it
 * would still be after rounding at full precision.
 */
export function round(exact: Wide, fractionBits: number, rounding: Rounding, judgesAfter = false): Outcome {
  const isBinary16 = fractionBits === BINARY16_FRACTION_BITS;
  const least = isBinary16 ? 2 ** -14 : 2 ** -126;
  const largest = (isBinary16 ? 0x4780_0000 : INFINITY) - (1 << (23 - fractionBits));
  const leastNormal = splatDouble(least);
  const infinity = splatDouble(Number.POSITIVE_INFINITY);
  const [low, high] = exact.map((value) => {
    const magnitude = f64x2.abs(value);
    const binade = f64x2.min(f64x2.max(v128.and(value, infinity), leastNormal), splatDouble(2 ** 900));
    const unit = f64x2.mul(binade, splatDouble(2 ** -fractionBits));
    // The patterns of a power of two and of its reciprocal add up to that of 2¹⁰²³.
    const units = f64x2.mul(value, i64x2.sub(splatDouble(2 ** 1023), unit));
    const rounded = f64x2.mul(toInteger(units, rounding), unit);
    const steps = 2 << fractionBits;
    const isSmall = judgesAfter
      ? f64x2.less(f64x2.abs(toInteger(f64x2.mul(value, splatDouble(steps / least)), rounding)), splatDouble(steps))
      : f64x2.less(magnitude, leastNormal);
    return {
      bits: f32x4.demote(rounded),
      inexact: f64x2.unequal(rounded, value),
      tiny: v128.and(isSmall, f64x2.unequal(value, splat(0))),
      finite: f64x2.less(magnitude, infinity),
    };
  });
  const mask = (name: keyof typeof low): Node => shuffle(low[name], high[name], [0, 2, 4, 6]);
  const rounded = shuffle(low.bits, high.bits, [0, 2]);
  const overflow = v128.and(mask("finite"), i32x4.greater(v128.and(rounded, splat(MAGNITUDE)), splat(largest)));
  const bits = isBinary16 ? v128.select(splat(INFINITY), rounded, v128.and(overflow, splat(MAGNITUDE))) : rounded;
  return {
    bits: clampOverflow(bits, overflow, largest, rounding),
    inexact: v128.or(mask("inexact"), overflow),
    tiny: mask("tiny"),
    overflow,
  };
}

/** Where the mode rounds toward zero, overflow gives the largest finite value. */
function clampOverflow(bits: Node, overflow: Node, largest: number, rounding: Rounding): Node {
  if (rounding === "nearest-even" || rounding === "odd") return bits;
  const negative = shift32.rightSigned(rounding === "toward-negative" ? v128.xor(bits, splat(SIGN)) : bits, 31);
  const clamped = rounding === "toward-zero" ? overflow : v128.and(overflow, negative);
  return i32x4.sub(bits, v128.and(clamped, splat(INFINITY - largest)));
}
