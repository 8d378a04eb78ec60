import type { Random } from "./random.js";

/** Draws an integer for a lane of `width` bits, in a vector of `count` lanes. It may be negative. */
export type IntegerStyle = (random: Random, width: number, count: number) => bigint;

/** Next to the bounds at which a lane of this width, or of half or a quarter of it, saturates. */
function bound(random: Random, width: number): bigint {
  const narrow = random.pick([width, width, width / 2, width / 4]);
  const power = 1n << BigInt(narrow - random.pick([0, 1, 1, 1, 2]));
  return (random.oneIn(2) ? power : -power) + BigInt(random.pick([0, 0, -1, -1, 1]));
}

/** Halfway between two results of a rounding shift or of a conversion to floating point, or next to that. */
function tie(random: Random, width: number): bigint {
  const precision = random.pick([11, 24, 53].filter((bits) => bits < width)) ?? 4;
  const top = random.oneIn(2)
    ? random.bits64()
    : BigInt.asUintN(precision, random.bits64()) | (1n << BigInt(precision - 1));
  return ((2n * top + 1n) << BigInt(random.below(width - precision))) + BigInt(random.pick([0, 0, 1, -1]));
}

export function drawCorner(random: Random, width: number): bigint {
  const shape = random.below(16);
  if (shape < 5) return width > 32 ? random.bits64() : BigInt(random.bits(width));
  if (shape < 7) return random.bits64() >> BigInt(64 - random.below(width));
  if (shape < 10) return bound(random, width);
  if (shape < 11) return tie(random, width);
  if (shape < 12) return random.pick([1n, -1n]) * (1n << BigInt(random.below(width))) - BigInt(random.bits(1));
  return BigInt(shape < 15 ? random.within(2) : random.below(width + 2));
}

/** A shift to the left or the right, by up to one more than the width. */
const shiftCount: IntegerStyle = (random, width) =>
  BigInt(random.oneIn(4) ? random.pick([1, -1]) * (width + random.within(1)) : random.within(width));

/** Into a table of one, two or four registers, or just past it. */
const tableIndex: IntegerStyle = (random, _, count) => BigInt(random.below(random.pick([1, 1, 2, 4]) * count + 2));

/** Most lanes of a vector share a style. */
export function drawIntegerStyle(random: Random): IntegerStyle {
  return random.pick([drawCorner, drawCorner, drawCorner, drawCorner, bound, shiftCount, shiftCount, tableIndex]);
}
