import { UNIT } from "./rounding.js";

/** A decimal or hexadecimal numeral as [numerator, denominator]. */
export function readFraction(text) {
  const hex = text.includes("x");
  const [mantissa, exponent = "0"] = text.replace(/^[+-]?(0x)?/, "").split(hex ? "p" : "e");
  const [whole, fraction = ""] = mantissa.split(".");
  const digits = BigInt((hex ? "0x" : "") + whole + fraction) * (text.startsWith("-") ? -1n : 1n);
  const power = BigInt(exponent) - BigInt(fraction.length * (hex ? 4 : 1));
  const base = hex ? 2n : 10n;
  return power < 0n ? [digits, base ** -power] : [digits * base ** power, 1n];
}

/** The shortest decimal for a positive finite pattern: tries ever finer grids until one meets its rounding interval. */
export function shortestFraction(format, bits) {
  const [previous, value, next] = [bits - 1, bits, bits + 1].map((pattern) => format.size(pattern) * 10n ** 60n);
  const open = BigInt(bits % 2);
  const [low, high] = [(previous + value) / 2n + open, (value + next) / 2n - open];
  let step = UNIT * 10n ** 99n;
  while (step > value) step /= 10n;
  for (; ; step /= 10n) {
    const below = value - (value % step);
    const lean = 2n * (value - below) - step;
    const order =
      lean > 0n || (lean === 0n && (below / step) % 2n === 1n) ? [below + step, below] : [below, below + step];
    const found = order.find((candidate) => low <= candidate && candidate <= high);
    if (found !== undefined) return [found, UNIT * 10n ** 60n];
  }
}

export const sameFraction = ([a, b], [c, d]) => a * d === c * b;
