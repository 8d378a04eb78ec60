// A binary64 pattern is an unsigned bigint, and its value is one of the language's doubles.

export const SIGN = 0x8000_0000_0000_0000n;
export const INFINITY = 0x7ff0_0000_0000_0000n;
export const QUIET = 0x0008_0000_0000_0000n;
export const SMALLEST_NORMAL = 2.2250738585072014e-308;

const patterns = /* @__PURE__ */ new BigUint64Array(1);
const doubles = /* @__PURE__ */ (() => new Float64Array(patterns.buffer))();

export function checkedPattern(bits: unknown): bigint {
  if (typeof bits === "bigint" && BigInt.asUintN(64, bits) === bits) return bits;
  throw new RangeError(`Expected an unsigned bigint of 64 bits, but got the ${typeof bits} ${String(bits)}`);
}

export function doubleOf(bits: bigint): number {
  patterns[0] = bits;
  return doubles[0];
}

/** Not for a NaN, of which engines keep different bits. */
export function patternOf(value: number): bigint {
  doubles[0] = value;
  return patterns[0];
}

export function magnitudeOf(bits: bigint): bigint {
  return BigInt.asUintN(63, bits);
}

/** A finite double as a signed significand × 2^exponent. */
export function decompose(value: number): { significand: bigint; exponent: number } {
  const bits = patternOf(Math.abs(value));
  const binades = Math.max(Number(bits >> 52n) - 1, 0);
  const significand = bits - (BigInt(binades) << 52n);
  return { significand: value < 0 ? -significand : significand, exponent: binades - 1074 };
}
