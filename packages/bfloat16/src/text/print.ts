import { DEFAULTS } from "../core/environment.js";
import type { Format } from "../core/formats.js";
import { round } from "../core/round.js";
import { isZeroWord, numberOf, packWord } from "../core/word.js";
import { decimalMagnitude } from "./parse.js";

/** The fewest decimal digits that read back, every decimal digit, or C's `%a`. */
export type Notation = "shortest" | "exact" | "hex";

export function printWord(word: number, format: Format, notation: Notation): string {
  if (notation !== "shortest" && notation !== "exact" && notation !== "hex") {
    throw new RangeError(`Unknown notation "${String(notation)}": use shortest, exact or hex`);
  }
  if (!Number.isFinite(numberOf(word))) return String(numberOf(word));
  const sign = word < 0 ? "-" : "";
  if (isZeroWord(word)) return sign + (notation === "hex" ? "0x0p+0" : "0");
  const magnitude = word & 0x7fffffff;
  if (notation === "hex") return sign + hexadecimal(magnitude);
  return sign + (notation === "exact" ? exact(magnitude) : shortest(magnitude, format));
}

/** A positive word as significand × 2^exponent, with the significand's leading one at bit 23. */
function normalize(word: number): { significand: number; exponent: number } {
  if (word >= 0x800000) return { significand: (word & 0x7fffff) | 0x800000, exponent: (word >> 23) - 150 };
  const shift = Math.clz32(word) - 8;
  return { significand: word << shift, exponent: -149 - shift };
}

function hexadecimal(word: number): string {
  const { significand, exponent } = normalize(word);
  const fraction = `.${(significand << 1).toString(16).slice(1)}`.replace(/\.?0*$/, "");
  return `0x1${fraction}p${exponent < -23 ? "" : "+"}${exponent + 23}`;
}

/** A positive word as digits × 10^exponent, exactly. */
function toDecimal(word: number): { digits: string; exponent: number } {
  const { significand, exponent } = normalize(word);
  if (exponent >= 0) return { digits: String(BigInt(significand) << BigInt(exponent)), exponent: 0 };
  return { digits: String(BigInt(significand) * 5n ** BigInt(-exponent)), exponent };
}

function exact(word: number): string {
  const { digits, exponent } = toDecimal(word);
  if (exponent === 0) return digits;
  const padded = digits.padStart(1 - exponent, "0");
  return `${padded.slice(0, exponent)}.${padded.slice(exponent)}`.replace(/\.?0*$/, "");
}

/** Of the shortest decimals that read back, the nearest; of two as near, the even one. */
function shortest(word: number, format: Format): string {
  const { digits, exponent } = toDecimal(word);
  for (let length = 1; ; length++) {
    const below = BigInt(digits.slice(0, length));
    const rest = digits.slice(length);
    const place = exponent + rest.length;
    const aboveIsNearer = /^50*$/.test(rest) ? below % 2n === 1n : rest > "5";
    // The farther one can be the only one to read back, since the gap below a power of two is half the gap above.
    for (const candidate of aboveIsNearer ? [below + 1n, below] : [below, below + 1n]) {
      if (round(decimalMagnitude(candidate, place), format, DEFAULTS) === packWord(word, format)) {
        // A double keeps these nine digits at most, and lays them out as the language does.
        return String(Number(`${candidate}e${place}`));
      }
    }
  }
}
