// A slow referee that shares nothing with the package, not even its method: it finds a result by bisecting the
// patterns, and compares exact BigInt values. No float takes part.

export const [INVALID, DIVIDE_BY_ZERO, OVERFLOW, UNDERFLOW, INEXACT, INPUT_DENORMAL] = [1, 2, 4, 8, 16, 128];
export const MODES = ["nearest-even", "toward-positive", "toward-negative", "toward-zero", "nearest-away", "odd"];

/** Values are integers in units of 2⁻¹⁶⁰. */
export const UNIT = 1n << 160n;

function layout(exponentBits, fractionBits) {
  const normal = 2 ** fractionBits;
  const bias = 2 ** (exponentBits - 1) - 1;
  const infinity = (2 ** exponentBits - 1) * normal;
  /** The magnitude of an unsigned pattern. Infinity's is the next power of two. */
  const compute = (bits) => {
    const field = Math.floor(bits / normal);
    const significand = field === 0 ? bits : normal + (bits % normal);
    return BigInt(significand) << BigInt(160 + Math.max(field, 1) - bias - fractionBits);
  };
  const known = infinity < 0x8000 ? Array.from({ length: 0x8001 }, (_, bits) => compute(bits)) : [];
  const size = (bits) => known[bits] ?? compute(bits);
  return { normal, infinity, size, quiet: normal / 2, sign: 2 ** (exponentBits + fractionBits) };
}

export const BF16 = layout(8, 7);
export const F16 = layout(5, 10);
export const F32 = layout(8, 23);
export const E5M2 = layout(5, 2);

/** A positive real number is a function whose sign says how it compares with a value. */
export const ratio = (numerator, denominator) => (value) => numerator * UNIT - value * denominator;

function bisect(format, real) {
  let [low, high] = [0, format.infinity + 1];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (real(format.size(middle)) >= 0n) low = middle;
    else high = middle;
  }
  return low;
}

function choose(format, negative, real, rounding = "nearest-even") {
  const below = bisect(format, real);
  if (real(format.size(below)) === 0n) return { bits: below, exact: true };
  const side = real((format.size(below) + format.size(below + 1)) / 2n);
  const up = {
    "nearest-even": side > 0n || (side === 0n && below % 2 === 1),
    "nearest-away": side >= 0n,
    "toward-positive": !negative,
    "toward-negative": negative,
    "toward-zero": false,
    odd: below % 2 === 0,
  }[rounding];
  return { bits: up ? below + 1 : below, exact: false };
}

/** The pattern and flags for a real number other than zero. */
export function roundReal(format, negative, real, env) {
  const sign = negative ? format.sign : 0;
  const { bits, exact } = choose(format, negative, real, env.rounding);
  if (bits >= format.infinity) {
    const stops = ["toward-zero", "odd", negative ? "toward-positive" : "toward-negative"].includes(env.rounding);
    return [sign + format.infinity - (stops ? 1 : 0), OVERFLOW | INEXACT];
  }
  let tiny = real(format.size(format.normal)) < 0n;
  if (tiny && env.alternateHandling) {
    // Twice the number has the full precision, if it is near enough to matter.
    tiny = choose(format, negative, (value) => real(value / 2n), env.rounding).bits < 2 * format.normal;
  }
  if (tiny && env.flushToZero) return [sign, env.alternateHandling ? UNDERFLOW | INEXACT : UNDERFLOW];
  return [sign + bits, exact ? 0 : tiny ? UNDERFLOW | INEXACT : INEXACT];
}

/** The same for a signed fraction with a positive denominator. */
export function roundFraction(format, numerator, denominator, env) {
  if (numerator === 0n) return [0, 0];
  return roundReal(format, numerator < 0n, ratio(numerator < 0n ? -numerator : numerator, denominator), env);
}
