import type { Environment } from "../core/environment.js";
import type { Format } from "../core/formats.js";
import { stickyDouble, wrongType } from "../core/outside-values.js";
import { round } from "../core/round.js";
import { truncate } from "../core/word.js";

const DECIMAL = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const HEXADECIMAL = /^[+-]?0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i;

/** No rounding boundary of binary32 has over 114 significant digits, so later ones count only as zero or not. */
const DECISIVE_DIGITS = 120;

export function parseText(text: string, format: Format, env: Environment): number {
  if (typeof text !== "string") throw wrongType("string", text);
  const negative = text.startsWith("-");
  if (/^[+-]?nan$/i.test(text)) return truncate(negative ? 0xffc00000 : 0x7fc00000, format);
  const magnitude = readMagnitude(text);
  return round(negative ? -magnitude : magnitude, format, env);
}

function readMagnitude(text: string): number {
  const decimal = DECIMAL.exec(text);
  if (decimal) {
    const [, whole = "", fraction = "", exponent = "0"] = decimal;
    const { digits, dropped } = decisiveDigits(whole + fraction);
    return decimalMagnitude(BigInt(digits), Number(exponent) - fraction.length + dropped);
  }
  const hexadecimal = HEXADECIMAL.exec(text);
  if (hexadecimal) {
    const [, whole = "", fraction = "", exponent = "0"] = hexadecimal;
    const { digits, dropped } = decisiveDigits(whole + fraction);
    return stickyDouble(BigInt(`0x${digits}`), 1n, Number(exponent) + 4 * (dropped - fraction.length));
  }
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return Number.POSITIVE_INFINITY;
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  throw new SyntaxError(`${JSON.stringify(shown)} is not a decimal or hexadecimal number, "inf" or "nan"`);
}

/** Cuts digits to a bounded length, which keeps parsing linear. `dropped` is how many places they moved. */
function decisiveDigits(all: string): { digits: string; dropped: number } {
  const significant = all.replace(/^0+/, "") || "0";
  if (significant.length <= DECISIVE_DIGITS) return { digits: significant, dropped: 0 };
  const sticky = /[^0]/.test(significant.slice(DECISIVE_DIGITS)) ? "1" : "0";
  return { digits: significant.slice(0, DECISIVE_DIGITS) + sticky, dropped: significant.length - DECISIVE_DIGITS - 1 };
}

/** A double that rounds as digits × 10^exponent does, for digits below 10¹²¹. */
export function decimalMagnitude(digits: bigint, exponent: number): number {
  // Beyond these bounds every value overflows, or underflows, alike.
  const bounded = Math.max(-200, Math.min(exponent, 50));
  const fives = 5n ** BigInt(Math.abs(bounded));
  return bounded < 0 ? stickyDouble(digits, fives, bounded) : stickyDouble(digits * fives, 1n, bounded);
}
