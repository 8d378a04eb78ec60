import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

export function dataLines(path) {
  const bytes = readFileSync(new URL(`../../conformance/data/${path}`, import.meta.url));
  return (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().trim().split("\n");
}

/** Seeded 32-bit numbers, by xorshift. */
export function randomWords(seed) {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}

const EXPONENTS = [0, 0, 1, 2, 63, 64, 119, 126, 127, 127, 128, 135, 190, 253, 254, 255];

/** A pattern with 8 exponent bits that is likely to be zero, subnormal, huge, a NaN or half of a tie. */
export function corner(random, fractionBits) {
  const full = 2 ** fractionBits - 1;
  const fraction = [0, 0, 1, full, (full + 1) / 2, random() & full, random() & full, random() & full][random() % 8];
  const exponent = random() % 8 === 0 ? random() & 255 : EXPONENTS[random() % 16];
  return ((random() & 256) + exponent) * (full + 1) + fraction;
}

const LAYOUTS = { bf16: [8, 7], f16: [5, 10], f32: [8, 23], f64: [11, 52] };

/** The same for any format, as a bigint, with exponents also near those at which narrower formats and integers end. */
export function cornerOf(random, format) {
  const [exponentBits, fractionBits] = LAYOUTS[format];
  const top = 2 ** exponentBits - 1;
  const bias = top >> 1;
  const edges = [
    0,
    0,
    1,
    -1,
    3,
    -fractionBits - 1,
    8,
    15,
    16,
    -14,
    -15,
    -24,
    31,
    63,
    127,
    -126,
    -140,
    bias >> 1,
    -bias >> 1,
  ];
  const choices = [0, 0, 1, top - 1, top, random() & top, ...edges.map((power) => (bias + power) & top)];
  const any = BigInt.asUintN(fractionBits, (BigInt(random()) << 32n) | BigInt(random()));
  const dropped = BigInt(random() % fractionBits);
  const full = (1n << BigInt(fractionBits)) - 1n;
  const fraction = [0n, 0n, 1n, full, (full + 1n) / 2n, any, any, (any >> dropped) << dropped][random() % 8];
  const exponent = choices[random() % (random() % 3 === 0 ? 5 : choices.length)];
  return (BigInt((random() & (top + 1)) + exponent) << BigInt(fractionBits)) | fraction;
}

/** RMode, FZ, DN, EBF, AH and FIZ. */
export const FPCR_CONTROLS = 0x03c0_2003;
