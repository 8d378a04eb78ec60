import type { Random } from "./random.js";

export interface FloatFormat {
  readonly bytes: number;
  readonly exponentBits: number;
  readonly fractionBits: number;
}

function format(exponentBits: number, fractionBits: number): FloatFormat {
  return { bytes: (1 + exponentBits + fractionBits) / 8, exponentBits, fractionBits };
}

export const FLOATS = {
  e4m3: format(4, 3),
  e5m2: format(5, 2),
  bf16: format(8, 7),
  f16: format(5, 10),
  f32: format(8, 23),
  f64: format(11, 52),
};

/** For each format, those that it is converted to. */
const NARROWER = new Map(
  Object.values(FLOATS).map((wide) => [wide, Object.values(FLOATS).filter(({ bytes }) => bytes < wide.bytes)]),
);

const biasOf = ({ exponentBits }: FloatFormat): number => (1 << (exponentBits - 1)) - 1;

/** Draws an unbiased exponent, which may lie outside the format's range and then means the end of that range. */
export type Theme = (random: Random, format: FloatFormat) => number;

/** The operands of a case mostly share a theme, so that its corner survives the arithmetic. */
const THEMES: readonly Theme[] = Object.values({
  ordinary: (random) => random.within(4),
  /** Operands about one precision apart, so that one lies where the other is rounded. */
  staggered(random, { fractionBits }) {
    const precision = fractionBits + 1;
    return random.pick([0, 0, 0, -precision, -precision, precision, -2 * precision, -24]) + random.within(1);
  },
  /** Sums and products at the edge of the subnormals. */
  tiny(random, format) {
    const least = -biasOf(format);
    const root = (least >> 1) + random.within(1);
    return random.pick([
      least,
      least,
      least + 1,
      least + 2,
      root,
      root,
      root,
      -1,
      0,
      least + random.below(format.fractionBits + 3),
    ]);
  },
  /** Sums and products at the edge of overflow. */
  huge(random, format) {
    const most = biasOf(format);
    return random.pick([most, most, most - 1, most - format.fractionBits - 1, most >> 1, (most >> 1) + 1, 0, 1]);
  },
  special(random, format) {
    const bias = biasOf(format);
    return random.pick([-bias, -bias, bias + 1, bias + 1, bias + 1, 0, bias]);
  },
  /** Where rounding to an integer ties, saturates or ceases to matter, and at the ends of a narrower format. */
  converted(random, format) {
    const narrow = random.pick(NARROWER.get(format) ?? []);
    if (!narrow || random.oneIn(2)) {
      return random.pick([-1, -1, 0, 1, 2, 15, 31, 31, 63, format.fractionBits - 1]) + random.pick([0, 0, 1, -1]);
    }
    const bias = biasOf(narrow);
    return (
      random.pick([bias, bias, bias + 1, 1 - bias, -bias, -bias - narrow.fractionBits]) + random.pick([0, 0, 1, -1])
    );
  },
  anything: (random, format) => random.bits(format.exponentBits) - biasOf(format),
} satisfies Record<string, Theme>);

export function drawTheme(random: Random): Theme {
  return random.pick(THEMES);
}

/** A fraction has at most 52 bits, so a number holds it. */
function drawFraction(random: Random, format: FloatFormat, exponent: number): number {
  const width = format.fractionBits;
  const any = width > 32 ? random.bits(width - 32) * 2 ** 32 + random.bits(32) : random.bits(width);
  const shape = random.below(14);
  if (shape < 3) return any;
  // With few bits set, or with half of them, products are exact or ties.
  if (shape < 6) return any - (any % 2 ** (shape === 5 ? (width >> 1) - random.bits(1) : Math.max(width - 4, 0)));
  if (shape < 8) {
    // Halfway between two values of a narrower format or between two integers, or next to that.
    const narrow = random.pick(NARROWER.get(format) ?? []);
    const kept = exponent >= 0 && exponent < width && random.oneIn(3) ? exponent : (narrow?.fractionBits ?? 0);
    const half = 2 ** (width - kept - 1);
    return Math.min(any - (any % (2 * half)) + half + random.pick([0, 0, 1, -1]), 2 ** width - 1);
  }
  return [0, 0, 0, 1, 2 ** width - 1, 2 ** (width - 1)][shape - 8];
}

export function drawFloat(random: Random, format: FloatFormat, theme: Theme): bigint {
  const { exponentBits, fractionBits } = format;
  const bias = biasOf(format);
  const exponent = Math.min(Math.max((random.oneIn(16) ? drawTheme(random) : theme)(random, format), -bias), bias + 1);
  const top = (random.bits(1) << exponentBits) | (exponent + bias);
  const fraction = drawFraction(random, format, exponent);
  return format.bytes < 8 ? BigInt(top * 2 ** fractionBits + fraction) : (BigInt(top) << 52n) | BigInt(fraction);
}

/**
 * An addend that cancels `sum` wholly or nearly, or is half of its last place. Zeros, infinities and NaNs have none.
 */
export function drawHardAddend(random: Random, format: FloatFormat, sum: bigint): bigint | undefined {
  const [width, signBit] = [BigInt(format.fractionBits), BigInt(8 * format.bytes - 1)];
  const magnitude = sum & ((1n << signBit) - 1n);
  const exponent = Number(magnitude >> width);
  if (magnitude === 0n || exponent > 2 * biasOf(format)) return undefined;
  const halfPlace = BigInt(Math.max(exponent - format.fractionBits - 1, 0)) << width;
  const near = random.pick([magnitude, halfPlace]) + BigInt(random.pick([0, 0, 0, 1, -1]));
  return (BigInt(random.bits(1)) << signBit) | (near < 0n ? 0n : near);
}
