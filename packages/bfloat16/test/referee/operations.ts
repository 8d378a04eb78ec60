// Each operation takes a format, an environment and patterns, and returns [pattern, flags].
import { DIVIDE_BY_ZERO, INPUT_DENORMAL, INVALID, ratio, roundFraction, roundReal, withSign } from "./rounding.js";

export function decode(format, bits, env = {}) {
  const negative = bits >= format.sign;
  let magnitude = bits % format.sign;
  let flags = 0;
  if (magnitude > 0 && magnitude < format.normal) {
    if (!format.obeysFz16 && env.flushToZero && !env.alternateHandling) flags = INPUT_DENORMAL;
    if (format.obeysFz16 ? env.flushBinary16 : flags !== 0 || env.flushInputs) magnitude = format.pattern(0);
  }
  const nan = magnitude > format.infinity;
  const size = format.size(magnitude);
  return {
    format,
    bits: withSign(format, negative, magnitude),
    negative,
    flags,
    nan,
    size,
    value: negative ? -size : size,
    signalling: nan && magnitude < format.infinity + format.quiet,
    infinite: magnitude === format.infinity,
    zero: size === 0n,
    subnormal: magnitude > 0 && magnitude < format.normal,
    reported: env.alternateHandling && !format.obeysFz16 && magnitude > 0 && magnitude < format.normal,
  };
}

export const defaultNaN = (format, env) => withSign(format, env.alternateHandling, format.infinity + format.quiet);
export const invalid = (format, env) => [defaultNaN(format, env), INVALID];
export const signed = (format, negative, magnitude) => [withSign(format, negative, magnitude), 0];

/** A NaN keeps its sign and the top of its payload, in any format. */
function quieten(format, nan) {
  const { normal, quiet } = nan.format;
  const payload = ((BigInt(nan.bits % normal) | BigInt(quiet)) * BigInt(format.normal)) / BigInt(normal);
  return withSign(format, nan.negative, format.infinity + format.pattern(payload));
}

export function propagate(format, env, operands) {
  const first = operands.find((x) => x.nan);
  if (!first) return undefined;
  const signalling = operands.find((x) => x.signalling);
  const chosen = env.alternateHandling ? first : (signalling ?? first);
  return [env.defaultNaN ? defaultNaN(format, env) : quieten(format, chosen), signalling ? INVALID : 0];
}

/** Adds the flags that subnormal operands raise. An operand of another format comes decoded. */
export const operation =
  (compute) =>
  (format, env, ...patterns) => {
    const operands = patterns.map((bits) => (bits.format ? bits : decode(format, bits, env)));
    let [result, flags] = compute(format, env, ...operands);
    const used = !(flags & (INVALID | DIVIDE_BY_ZERO)) && !(result % format.sign > format.infinity);
    if (used && operands.some((x) => x.reported)) flags |= INPUT_DENORMAL;
    return [result, operands.reduce((all, x) => all | x.flags, flags)];
  };

export const arithmetic = (compute) =>
  operation((format, env, ...operands) => propagate(format, env, operands) ?? compute(format, env, ...operands));

/** A term's value is in units squared. */
export function product(a, b) {
  const [infinite, zero] = [a.infinite || b.infinite, a.zero || b.zero];
  return { infinite, zero, negative: a.negative !== b.negative, value: a.value * b.value };
}
export const term = (a, negative = false) => product(a, { negative, value: negative ? -a.format.unit : a.format.unit });

export function sum(format, env, x, y) {
  if ((x.infinite && x.zero) || (y.infinite && y.zero)) return invalid(format, env);
  if (x.infinite && y.infinite && x.negative !== y.negative) return invalid(format, env);
  if (x.infinite || y.infinite) return signed(format, (x.infinite ? x : y).negative, format.infinity);
  if (x.value + y.value !== 0n) return roundFraction(format, x.value + y.value, format.unit ** 2n, env);
  return signed(format, x.negative === y.negative ? x.negative : env.rounding === "toward-negative", 0);
}

export const add = arithmetic((format, env, a, b) => sum(format, env, term(a), term(b)));
export const sub = arithmetic((format, env, a, b) => sum(format, env, term(a), term(b, true)));
export const mul = arithmetic((format, env, a, b) => {
  const p = product(a, b);
  return sum(format, env, p, { negative: p.negative, value: 0n });
});

export const mulExtended = arithmetic((format, env, a, b) => {
  const p = product(a, b);
  return p.infinite && p.zero ? roundFraction(format, p.negative ? -2n : 2n, 1n, {}) : mul(format, env, a, b);
});

export const negate = (format, env, bits) => {
  const a = decode(format, bits);
  return a.nan && env.alternateHandling ? [bits, 0] : signed(format, !a.negative, bits % format.sign);
};
export const abs = (format, env, bits) => (bits < format.sign ? [bits, 0] : negate(format, env, bits));

export const mulAdd = operation((format, env, addend, a, b) => {
  const p = product(a, b);
  if (!env.alternateHandling && addend.nan && !addend.signalling && p.infinite && p.zero) return invalid(format, env);
  const nan = propagate(format, env, env.alternateHandling ? [a, b, addend] : [addend, a, b]);
  return nan ?? sum(format, env, p, term(addend));
});

export const div = arithmetic((format, env, a, b) => {
  const negative = a.negative !== b.negative;
  if ((a.zero && b.zero) || (a.infinite && b.infinite)) return invalid(format, env);
  if (a.infinite || b.zero) return [signed(format, negative, format.infinity)[0], a.infinite ? 0 : DIVIDE_BY_ZERO];
  if (a.zero || b.infinite) return signed(format, negative, 0);
  return roundReal(format, negative, ratio(format, a.size, b.size), env);
});

export const sqrt = arithmetic((format, env, a) => {
  if (a.negative && !a.zero) return invalid(format, env);
  if (a.zero || a.infinite) return [a.bits, 0];
  return roundReal(format, false, (value) => a.size * format.unit - value * value, env);
});

export const scale = (n) =>
  arithmetic((format, env, a) => {
    if (a.zero || a.infinite) return [a.bits, 0];
    return roundFraction(format, a.value << BigInt(Math.max(n, 0)), format.unit << BigInt(Math.max(-n, 0)), env);
  });

function pick(larger, a, b) {
  const above = a.value === b.value ? b.negative : a.value > b.value;
  return above === larger ? a : b;
}

function settle(format, env, x) {
  return x.zero || x.infinite ? [x.bits, 0] : roundFraction(format, x.value, format.unit, env);
}

const extremum = (larger) =>
  operation((format, env, a, b) => {
    if (!env.alternateHandling) return propagate(format, env, [a, b]) ?? settle(format, env, pick(larger, a, b));
    if (a.nan || b.nan) return [b.bits, INVALID];
    return [(a.zero && b.zero ? b : pick(larger, a, b)).bits, 0];
  });

const numericExtremum = (larger) =>
  operation((format, env, a, b) => {
    if (a.signalling || b.signalling || (a.nan && b.nan)) return propagate(format, env, [a, b]);
    return settle(format, env, a.nan ? b : b.nan ? a : pick(larger, a, b));
  });

export const [min, max, minNum, maxNum] = [
  extremum(false),
  extremum(true),
  numericExtremum(false),
  numericExtremum(true),
];

const absoluteExtremum = (larger) => (format, env, first, second) => {
  const [a, b] = [decode(format, first), decode(format, second)];
  const nan = propagate(format, { defaultNaN: env.defaultNaN }, [a, b]);
  return nan ?? [(a.size > b.size === larger ? first : second) % format.sign, 0];
};
export const [absMin, absMax] = [absoluteExtremum(false), absoluteExtremum(true)];

export function compare(format, env, first, second, signalling) {
  const [a, b] = [decode(format, first, env), decode(format, second, env)];
  const flags = a.flags | b.flags;
  if (a.nan || b.nan) return [undefined, flags | (signalling || a.signalling || b.signalling ? INVALID : 0)];
  const used = a.reported || b.reported ? INPUT_DENORMAL : 0;
  return [a.value === b.value ? 0 : a.value < b.value ? -1 : 1, flags | used];
}
