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

const LAYOUTS = { bf16: [8, 7], f16: [5, 10], f32: [8, 23], f64: [11, 52] };

/** A pattern that is likely to be zero, subnormal, huge, a NaN, part of a tie, or at the limit of a narrower type. */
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
