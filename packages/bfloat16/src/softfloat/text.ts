import { INFINITY, QUIET, SIGN } from "../core/binary64/patterns.js";
import { roundInteger, roundRatio } from "../core/binary64/round.js";
import { DEFAULTS, type SoftfloatEnvironment } from "../core/environment.js";
import { parseText, readNumeral } from "../text/parse.js";
import { type Bits, type Format, isBinary64, layoutOf } from "./formats.js";

/** Rounds a decimal or hexadecimal numeral once. It also reads "inf", "infinity" and "nan", and any may have a sign. */
export function parse<B extends Bits>(format: Format<B>, text: string, env: SoftfloatEnvironment = DEFAULTS): B {
  return (isBinary64(format) ? parseDouble(text, env) : parseText(text, layoutOf(format), env) >>> 0) as B;
}

/** No rounding boundary of binary64 has over 770 significant digits. */
const DECISIVE_DIGITS = 780;

function parseDouble(text: string, env: SoftfloatEnvironment): bigint {
  const numeral = readNumeral(text, DECISIVE_DIGITS);
  const sign = text.startsWith("-") ? SIGN : 0n;
  if (numeral === "nan") return sign | INFINITY | QUIET;
  if (numeral === "infinity") return sign | INFINITY;
  if (numeral.digits === 0n) return sign;
  const digits = sign === 0n ? numeral.digits : -numeral.digits;
  if (numeral.base === 2) return roundInteger(digits, numeral.exponent, env);
  // Beyond these bounds every value overflows, or underflows, alike.
  const exponent = Math.max(-1200, Math.min(numeral.exponent, 320));
  const fives = 5n ** BigInt(Math.abs(exponent));
  return exponent < 0 ? roundRatio(digits, fives, exponent, env) : roundInteger(digits * fives, exponent, env);
}
