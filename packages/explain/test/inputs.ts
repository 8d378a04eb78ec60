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

/** RMode, FZ, DN, EBF, AH and FIZ. */
export const FPCR_CONTROLS = 0x03c0_2003;
