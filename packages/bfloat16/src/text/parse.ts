import type { Environment } from "../core/environment.js";
import type { Format } from "../core/formats.js";
import { stickyDouble, wrongType } from "../core/outside-values.js";
import { round } from "../core/round.js";
import { packWord } from "../core/word.js";

const DECIMAL = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const HEXADECIMAL = /^[+-]?0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i;

/** No rounding boundary of binary32 has over 114 significant digits, so later ones count only as zero or not. */
const DECISIVE_DIGITS = 120;

/** A magnitude as digits × base^exponent. */
export interface Numeral {
  readonly digits: bigint;
  readonly base: 2 | 10;
  readonly exponent: number;
}

export function parseText(text: string, format: Format, env: Environment): number {
  const numeral = readNumeral(text, DECISIVE_DIGITS);
  const negative = text.startsWith("-");
  if (numeral === "nan") return packWord(negative ? 0xffc00000 : 0x7fc00000, format);
  const magnitude = numeral === "infinity" ? Number.POSITIVE_INFINITY : stickyMagnitude(numeral);
  return round(negative ? -magnitude : magnitude, format, env);
}

function stickyMagnitude({ digits, base, exponent }: Numeral): number {
  return base === 10 ? decimalMagnitude(digits, exponent) : stickyDouble(digits, 1n, exponent);
}

/** Reads all but the sign. Digits after the first `decisive` count only as zero or not. */
export function readNumeral(text: string, decisive: number): Numeral | "infinity" | "nan" {
  if (typeof text !== "string") throw wrongType("string", text);
  const decimal = DECIMAL.exec(text);
  if (decimal) {
    const [, whole = "", fraction = "", exponent = "0"] = decimal;
    const { digits, dropped } = decisiveDigits(whole + fraction, decisive);
    return { digits: BigInt(digits), base: 10, exponent: Number(exponent) - fraction.length + dropped };
  }
  const hexadecimal = HEXADECIMAL.exec(text);
  if (hexadecimal) {
    const [, whole = "", fraction = "", exponent = "0"] = hexadecimal;
    const { digits, dropped } = decisiveDigits(whole + fraction, decisive);
    return { digits: BigInt(`0x${digits}`), base: 2, exponent: Number(exponent) + 4 * (dropped - fraction.length) };
  }
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return "infinity";
  if (/^[+-]?nan$/i.test(text)) return "nan";
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  throw new SyntaxError(`${JSON.stringify(shown)} is not a decimal or hexadecimal number, "inf" or "nan"`);
}

/** Cuts digits to a bounded length, which keeps parsing linear. `dropped` is how many places they moved. */
function decisiveDigits(all: string, decisive: number): { digits: string; dropped: number } {
  const significant = all.replace(/^0+/, "") || "0";
  if (significant.length <= decisive) return { digits: significant, dropped: 0 };
  const sticky = /[^0]/.test(significant.slice(decisive)) ? "1" : "0";
  return { digits: significant.slice(0, decisive) + sticky, dropped: significant.length - decisive - 1 };
}

/** A double that rounds as digits × 10^exponent does, for digits below 10¹²¹. */
export function decimalMagnitude(digits: bigint, exponent: number): number {
  // Beyond these bounds every value overflows, or underflows, alike.
  const bounded = Math.max(-200, Math.min(exponent, 50));
  const fives = 5n ** BigInt(Math.abs(bounded));
  return bounded < 0 ? stickyDouble(digits, fives, bounded) : stickyDouble(digits * fives, 1n, bounded);
}
