// A slow referee that shares nothing with the package, not even its method: it finds a result by bisecting the
// patterns, and compares exact BigInt values. No float takes part.

export const [INVALID, DIVIDE_BY_ZERO, OVERFLOW, UNDERFLOW, INEXACT, INPUT_DENORMAL] = [1, 2, 4, 8, 16, 128];
export const MODES = ["nearest-even", "toward-positive", "toward-negative", "toward-zero", "nearest-away", "odd"];

/** Values are integers in units of 2⁻¹⁶⁰, but for binary64, which has a finer `unit`. */
export const UNIT = 1n << 160n;

/** `pattern` makes the kind of integer that the format's patterns are. */
export function layout(exponentBits, fractionBits, { unitBits = 160, pattern = Number, ...others } = {}) {
  const normal = 1n << BigInt(fractionBits);
  const bias = 2 ** (exponentBits - 1) - 1;
  const infinity = BigInt(2 ** exponentBits - 1) * normal;
  const binade = pattern(normal);
  /** The magnitude of an unsigned pattern. Infinity's is the next power of two. */
  const compute = (bits) => {
    const fraction = bits % binade;
    const field = Number((bits - fraction) / binade);
    return (
      BigInt(field === 0 ? fraction : binade + fraction) << BigInt(unitBits + Math.max(field, 1) - bias - fractionBits)
    );
  };
  const known = infinity < 0x8000 ? Array.from({ length: 0x8001 }, (_, bits) => compute(bits)) : [];
  return {
    exponentBits,
    fractionBits,
    pattern,
    unit: 1n << BigInt(unitBits),
    normal: binade,
    infinity: pattern(infinity),
    quiet: pattern(normal / 2n),
    sign: pattern(normal << BigInt(exponentBits)),
    size: known.length > 0 ? (bits) => known[bits] ?? compute(bits) : compute,
    ...others,
  };
}

export const BF16 = layout(8, 7);
export const F16 = layout(5, 10, { obeysFz16: true });
export const F32 = layout(8, 23);
export const F64 = layout(11, 52, { unitBits: 1080, pattern: BigInt });
export const E5M2 = layout(5, 2);
/** Its "infinity" is the NaN 0x7f, which is what an overflow gives. */
export const E4M3 = layout(4, 3, { infinity: 0x7f });

export const withSign = (format, negative, magnitude) =>
  format.pattern(magnitude) + format.pattern(negative ? format.sign : 0);

/** A positive real number is a function whose sign says how it compares with a value. */
export function ratio(format, numerator, denominator) {
  const scaled = numerator * format.unit;
  return (value) => scaled - value * denominator;
}

function bisect(format, real) {
  const [one, two] = [format.pattern(1), format.pattern(2)];
  let [low, high] = [one - one, format.infinity + one];
  while (high - low > one) {
    const middle = (low + high - ((low + high) % two)) / two;
    if (real(format.size(middle)) >= 0n) low = middle;
    else high = middle;
  }
  return low;
}

/** Whether an inexact magnitude goes up. `side` has the sign of its distance above the tie. */
export function goesUp(rounding, negative, isOdd, side) {
  return {
    "nearest-even": side > 0n || (side === 0n && isOdd),
    "nearest-away": side >= 0n,
    "toward-positive": !negative,
    "toward-negative": negative,
    "toward-zero": false,
    odd: !isOdd,
  }[rounding];
}

function choose(format, negative, real, rounding = "nearest-even") {
  const below = bisect(format, real);
  if (real(format.size(below)) === 0n) return { bits: below, exact: true };
  const above = below + format.pattern(1);
  const side = real((format.size(below) + format.size(above)) / 2n);
  return { bits: goesUp(rounding, negative, below % format.pattern(2) > 0, side) ? above : below, exact: false };
}

/** The pattern and flags for a real number other than zero. */
export function roundReal(format, negative, real, env) {
  const sign = withSign(format, negative, 0);
  const { bits, exact } = choose(format, negative, real, env.rounding);
  if (bits >= format.infinity) {
    const stops = ["toward-zero", "odd", negative ? "toward-positive" : "toward-negative"].includes(env.rounding);
    return [sign + format.infinity - format.pattern(stops ? 1 : 0), OVERFLOW | INEXACT];
  }
  let tiny = real(format.size(format.normal)) < 0n;
  if (tiny && env.alternateHandling) {
    // Twice the number has the full precision, if it is near enough to matter.
    tiny = choose(format, negative, (value) => real(value / 2n), env.rounding).bits < format.normal + format.normal;
  }
  if (tiny && (format.obeysFz16 ? env.flushBinary16 : env.flushToZero))
    return [sign, env.alternateHandling ? UNDERFLOW | INEXACT : UNDERFLOW];
  return [sign + bits, exact ? 0 : tiny ? UNDERFLOW | INEXACT : INEXACT];
}

/** The same for a signed fraction with a positive denominator. */
export function roundFraction(format, numerator, denominator, env) {
  if (numerator === 0n) return [format.pattern(0), 0];
  return roundReal(format, numerator < 0n, ratio(format, numerator < 0n ? -numerator : numerator, denominator), env);
}
