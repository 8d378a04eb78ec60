import type { Statement } from "../statement.js";

const DECIMAL = /^(?:0[fd])?(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/;
const HEXADECIMAL = /^0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([-+]?\d+))?$/;
/** Beyond this, any exponent gives zero or infinity, whatever the digits. */
const LARGEST_EXPONENT = 10_000;
const MOST_DIGITS = 2000;

/** A literal as an exact fraction. */
function readFraction(text: string): [numerator: bigint, denominator: bigint] | undefined {
  const hexadecimal = HEXADECIMAL.exec(text);
  const [, whole, fraction, exponent = "0"] = hexadecimal ?? DECIMAL.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const digits = BigInt((hexadecimal ? "0x" : "") + whole + fraction);
  const scale = Number(exponent) - (hexadecimal ? 4 : 1) * fraction.length;
  const power = (hexadecimal ? 2n : 10n) ** BigInt(Math.min(Math.abs(scale), LARGEST_EXPONENT));
  return scale < 0 ? [digits, power] : [digits * power, 1n];
}

/** The bits of a literal in an IEEE 754 binary format, rounded once, to nearest even. */
export function floatBits(literal: Statement, exponentBits: number, fractionBits: number): bigint {
  const text = literal.text.toLowerCase().replace(/^[-+\u2212]\s*/, "");
  const sign = /^[-\u2212]/.test(literal.text) ? 1n << BigInt(exponentBits + fractionBits) : 0n;
  const infinity = ((1n << BigInt(exponentBits)) - 1n) << BigInt(fractionBits);
  if (text === "inf" || text === "infinity") return sign | infinity;
  // LLVM sets every bit of the payload.
  if (text === "nan") return sign | infinity | ((1n << BigInt(fractionBits)) - 1n);
  const [numerator, denominator] =
    (text.length <= MOST_DIGITS && readFraction(text)) ||
    literal.fail(`expected a floating-point number, not ${literal.quoted}`);
  if (numerator === 0n) return sign;

  const over = (power: number): [bigint, bigint] =>
    power < 0 ? [numerator << BigInt(-power), denominator] : [numerator, denominator << BigInt(power)];
  const estimate = numerator.toString(2).length - denominator.toString(2).length;
  const [scaled, one] = over(estimate);
  const lowest = 2 - 2 ** (exponentBits - 1);
  const exponent = Math.max(scaled < one ? estimate - 1 : estimate, lowest);
  const [dividend, divisor] = over(exponent - fractionBits);
  const truncated = dividend / divisor;
  const roundsUp = 2n * (dividend % divisor) + (truncated & 1n) > divisor;
  // The significand's leading bit, and any carry, add to the exponent field.
  const bits = (BigInt(exponent - lowest) << BigInt(fractionBits)) + truncated + BigInt(roundsUp);
  return sign | (bits < infinity ? bits : infinity);
}
