// Exponents, estimates and their steps. Each returns [pattern, flags].
import { overridden } from "./conversions.js";
import { arithmetic, decode, invalid, negate, product, signed, sum } from "./operations.js";
import { DIVIDE_BY_ZERO, F32, INPUT_DENORMAL, INVALID, roundFraction } from "./rounding.js";

const log2 = (integer) => integer.toString(2).length - 1;

export function logB(format, env, bits) {
  const a = decode(format, bits, env);
  if (a.nan || a.zero) return [format.sign, INVALID | a.flags];
  if (a.infinite) return [format.sign - format.pattern(1), 0];
  const exponent = BigInt(log2(a.size) - log2(format.unit));
  return [format.pattern(BigInt.asUintN(log2(format.sign) + 1, exponent)), a.reported ? INPUT_DENORMAL : 0];
}

const approximation =
  (compute) =>
  (format, fpcr, ...patterns) =>
    overridden(fpcr, (env) => arithmetic(compute)(format, env, ...patterns));

export const reciprocalExponent = approximation((format, _, a) => {
  const field = (a.bits % format.sign) - (a.bits % format.normal);
  return signed(format, a.negative, format.infinity - (field > 0 ? field : format.normal));
});

/** The middle of the interval of sizes that share their first `bits` bits. */
function middle(size, bits) {
  const width = 1n << BigInt(log2(size) + 1 - bits);
  return size - (size % width) + width / 2n;
}

/** Sizes are lifted by this square, so that even a subnormal one has an interval with a middle. */
const LIFT = 1n << 32n;
const precision = (format, env) => (format === F32 && env.alternateHandling ? 12 : 8);

/** The number of `bits` + 1 bits nearest to a real, as a fraction. `isAtLeast(n, d)` compares the real with n ÷ d. */
function nearest(bits, roughExponent, isAtLeast) {
  const fraction = (n, power) => (power < 0 ? [n, 1n << BigInt(-power)] : [n << BigInt(power), 1n]);
  let exponent = roughExponent + 2;
  while (!isAtLeast(...fraction(1n, exponent))) exponent--;
  let halves = 0n;
  for (let bit = 2n << BigInt(bits); bit > 0n; bit /= 2n) {
    if (isAtLeast(...fraction(halves + bit, exponent - bits - 1))) halves += bit;
  }
  return fraction((halves + 1n) / 2n, exponent - bits);
}

export const reciprocalEstimate = approximation((format, env, a) => {
  if (a.zero) return [signed(format, a.negative, format.infinity)[0], DIVIDE_BY_ZERO];
  if (a.infinite) return signed(format, a.negative, 0);
  const bits = precision(format, env);
  const [x, one] = [middle(a.size * LIFT, bits === 8 ? 9 : 12), format.unit * LIFT];
  const [numerator, denominator] = nearest(bits, log2(one) - log2(x), (n, d) => one * d >= n * x);
  return roundFraction(format, a.negative ? -numerator : numerator, denominator, env);
});

export const reciprocalSqrtEstimate = approximation((format, env, a) => {
  if (a.zero) return [signed(format, a.negative, format.infinity)[0], DIVIDE_BY_ZERO];
  if (a.negative) return invalid(format, env);
  if (a.infinite) return signed(format, false, 0);
  const bits = precision(format, env);
  const [x, one] = [middle(a.size * LIFT, bits === 8 ? 8 : 11), format.unit * LIFT];
  return roundFraction(format, ...nearest(bits, (log2(one) - log2(x)) >> 1, (n, d) => one * d * d >= n * n * x), env);
});

/** (start − a × b) ÷ divisor. */
function step(start, divisor) {
  const fused = approximation((format, env, a, b) => {
    const p = product(a, b);
    if (p.infinite && p.zero) return roundFraction(format, start, divisor, {});
    const constant = { negative: false, value: (start * format.unit ** 2n) / divisor };
    return sum(format, env, { ...p, value: p.value / divisor }, constant);
  });
  return (format, env, a, b) => fused(format, env, negate(format, env, a)[0], b);
}

export const [reciprocalStep, reciprocalSqrtStep] = [step(2n, 1n), step(3n, 2n)];
