/** significand × 2^exponent. Sums and products of floating-point numbers are all of this kind. */
export interface Exact {
  readonly significand: bigint;
  readonly exponent: number;
}

/** Past this binary exponent, decimal digits run into thousands and tell nothing. */
const LARGEST_DECIMAL = 640;
const LARGEST_DECIMAL_OF_BINARY64 = 2200;
const SHOWN_DIGITS = 28;

export function times(a: Exact, b: Exact): Exact {
  return { significand: a.significand * b.significand, exponent: a.exponent + b.exponent };
}

export function plus(a: Exact, b: Exact): Exact {
  const exponent = Math.min(a.exponent, b.exponent);
  const aligned = (term: Exact): bigint => term.significand << BigInt(term.exponent - exponent);
  return { significand: aligned(a) + aligned(b), exponent };
}

export function negated({ significand, exponent }: Exact): Exact {
  return { significand: -significand, exponent };
}

/** Every digit. */
export function decimal({ significand, exponent }: Exact, isBinary64 = false): string {
  if (significand === 0n) return "0";
  if (significand < 0n) return `-${decimal({ significand: -significand, exponent }, isBinary64)}`;
  if (Math.abs(exponent) > (isBinary64 ? LARGEST_DECIMAL_OF_BINARY64 : LARGEST_DECIMAL))
    return `${significand} × 2^${exponent}`;
  if (exponent >= 0) return withPoint(significand << BigInt(exponent), 0);
  return withPoint(significand * 5n ** BigInt(-exponent), -exponent);
}

/** A positive integer over 10^places, in scientific notation outside 10⁻⁷ to 10²¹ as JavaScript has it. */
export function withPoint(integer: bigint, places: number): string {
  const whole = String(integer);
  const point = whole.length - places;
  const digits = whole.replace(/0+$/, "");
  if (point > 21 || point < -6) {
    return `${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}e${point > 0 ? "+" : ""}${point - 1}`;
  }
  if (point <= 0) return `0.${"0".repeat(-point)}${digits}`;
  return digits.length <= point ? digits.padEnd(point, "0") : `${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** Cuts a long fraction short, and marks the cut. Binary64 needs more digits to tell neighbours apart. */
export function abbreviated(text: string, isBinary64 = false): string {
  const [, whole, fraction, power = ""] = /^(-?\d+\.)(\d+)(e.*)?$/.exec(text) ?? [];
  const kept = power ? (isBinary64 ? 20 : 9) : SHOWN_DIGITS;
  return fraction?.length > kept ? `${whole}${fraction.slice(0, kept)}…${power}` : text;
}
