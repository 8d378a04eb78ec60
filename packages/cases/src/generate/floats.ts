import type { Random } from "./random.js";

/** Both have eight exponent bits. */
export const FRACTION_BITS = { bf16: 7, f32: 23 };
export type FloatFormat = keyof typeof FRACTION_BITS;

const ONE = 127;

/** Biased exponents. The operands of a case mostly share a theme, so that its corner survives the arithmetic. */
const THEMES = {
  ordinary: (random: Random): number => ONE + random.within(4),
  /** Near a rounding position of one another. */
  staggered: (random: Random): number => ONE + random.pick([0, 0, -8, 8, -16, -24, 24]) + random.within(1),
  /** Sums and products at the edge of the subnormals. */
  tiny: (random: Random): number => random.pick([0, 0, 1, 2, 62, 63, 64, 65, ONE - 1, ONE, random.below(26)]),
  /** Sums and products at the edge of overflow. */
  huge: (random: Random): number => random.pick([254, 254, 253, 246, 190, 191, ONE, ONE + 1]),
  special: (random: Random): number => random.pick([0, 0, 255, 255, 255, ONE, 254]),
  anything: (random: Random): number => random.bits(8),
};
export type Theme = (random: Random) => number;

export function drawTheme(random: Random): Theme {
  return random.pick(Object.values(THEMES));
}

function drawFraction(random: Random, width: number): number {
  const ones = 2 ** width - 1;
  const any = random.bits(width);
  // With few bits set, products are exact or ties.
  const short = random.bits(4) << (width - 4);
  // Halfway between two BFloat16 values or two FP8 values, or next to that.
  const half = 1 << (width === 23 ? 15 : random.pick([3, 4]));
  const tie = ((any & -(2 * half)) | half) + random.pick([0, 0, 1, -1]);
  return random.pick([any, any, any, short, short, tie, tie, 0, 0, 1, ones, 1 << (width - 1)]);
}

export function drawFloat(random: Random, format: FloatFormat, theme: Theme): number {
  const width = FRACTION_BITS[format];
  const exponent = (random.oneIn(16) ? drawTheme(random) : theme)(random);
  return (((random.bits(1) << 8) | exponent) << width) + drawFraction(random, width);
}

/** An addend that cancels `sum` wholly or nearly, or that is half of its last place. */
export function drawHardAddend(random: Random, format: FloatFormat, sum: number): number {
  const width = FRACTION_BITS[format];
  const magnitude = sum & (2 ** (width + 8) - 1);
  const halfPlace = Math.max((magnitude >>> width) - width - 1, 0) << width;
  const near = random.pick([magnitude, halfPlace]) + random.pick([0, 0, 0, 1, -1]);
  return (random.bits(1) << (width + 8)) | Math.min(Math.max(near, 0), 255 << width);
}
