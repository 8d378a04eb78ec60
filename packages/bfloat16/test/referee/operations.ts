// Each operation takes a format, an environment and patterns, and returns [pattern, flags].
import { DIVIDE_BY_ZERO, INPUT_DENORMAL, INVALID, ratio, roundFraction, roundReal, UNIT } from "./rounding.js";

export function decode(format, bits, env = {}) {
  const negative = bits >= format.sign;
  let magnitude = bits % format.sign;
  let flags = 0;
  if (magnitude > 0 && magnitude < format.normal) {
    if (env.flushToZero && !env.alternateHandling) flags = INPUT_DENORMAL;
    if (flags !== 0 || env.flushInputs) magnitude = 0;
  }
  const nan = magnitude > format.infinity;
  const size = format.size(magnitude);
  return {
    bits: magnitude + (negative ? format.sign : 0),
    negative,
    flags,
    nan,
    size,
    value: negative ? -size : size,
    signalling: nan && magnitude < format.infinity + format.quiet,
    infinite: magnitude === format.infinity,
    zero: magnitude === 0,
    subnormal: magnitude > 0 && magnitude < format.normal,
  };
}

const defaultNaN = (format, env) => format.infinity + format.quiet + (env.alternateHandling ? format.sign : 0);
const invalid = (format, env) => [defaultNaN(format, env), INVALID];
const signed = (format, negative, magnitude) => [magnitude + (negative ? format.sign : 0), 0];

function propagate(format, env, operands) {
  const first = operands.find((x) => x.nan);
  if (!first) return undefined;
  const signalling = operands.find((x) => x.signalling);
  const chosen = env.alternateHandling ? first : (signalling ?? first);
  const quiet = chosen.bits + (chosen.signalling ? format.quiet : 0);
  return [env.defaultNaN ? defaultNaN(format, env) : quiet, signalling ? INVALID : 0];
}

/** Adds the flags that subnormal operands raise. */
const operation =
  (compute) =>
  (format, env, ...patterns) => {
    const operands = patterns.map((bits) => decode(format, bits, env));
    let [result, flags] = compute(format, env, ...operands);
    const used = !(flags & (INVALID | DIVIDE_BY_ZERO)) && !(result % format.sign > format.infinity);
    if (used && env.alternateHandling && operands.some((x) => x.subnormal)) flags |= INPUT_DENORMAL;
    return [result, operands.reduce((all, x) => all | x.flags, flags)];
  };

const arithmetic = (compute) =>
  operation((format, env, ...operands) => propagate(format, env, operands) ?? compute(format, env, ...operands));

/** A term's value is in units squared. */
function product(a, b) {
  const [infinite, zero] = [a.infinite || b.infinite, a.zero || b.zero];
  return { infinite, zero, negative: a.negative !== b.negative, value: a.value * b.value };
}
const term = (a, negative = false) => product(a, { negative, value: negative ? -UNIT : UNIT });

function sum(format, env, x, y) {
  if ((x.infinite && x.zero) || (x.infinite && y.infinite && x.negative !== y.negative)) return invalid(format, env);
  if (x.infinite || y.infinite) return signed(format, (x.infinite ? x : y).negative, format.infinity);
  if (x.value + y.value !== 0n) return roundFraction(format, x.value + y.value, UNIT * UNIT, env);
  return signed(format, x.negative === y.negative ? x.negative : env.rounding === "toward-negative", 0);
}

export const add = arithmetic((format, env, a, b) => sum(format, env, term(a), term(b)));
export const sub = arithmetic((format, env, a, b) => sum(format, env, term(a), term(b, true)));
export const mul = arithmetic((format, env, a, b) => {
  const p = product(a, b);
  return sum(format, env, p, { negative: p.negative, value: 0n });
});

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
  return roundReal(format, negative, ratio(a.size, b.size), env);
});

export const sqrt = arithmetic((format, env, a) => {
  if (a.negative && !a.zero) return invalid(format, env);
  if (a.zero || a.infinite) return [a.bits, 0];
  return roundReal(format, false, (value) => a.size * UNIT - value * value, env);
});

export const scale = (n) =>
  arithmetic((format, env, a) => {
    if (a.zero || a.infinite) return [a.bits, 0];
    return roundFraction(format, a.value << BigInt(Math.max(n, 0)), UNIT << BigInt(Math.max(-n, 0)), env);
  });

function pick(larger, a, b) {
  const above = a.value === b.value ? b.negative : a.value > b.value;
  return above === larger ? a : b;
}

function settle(format, env, x) {
  return x.zero || x.infinite ? [x.bits, 0] : roundFraction(format, x.value, UNIT, env);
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

export function compare(format, env, first, second, signalling) {
  const [a, b] = [decode(format, first, env), decode(format, second, env)];
  const flags = a.flags | b.flags;
  if (a.nan || b.nan) return [undefined, flags | (signalling || a.signalling || b.signalling ? INVALID : 0)];
  const used = env.alternateHandling && (a.subnormal || b.subnormal) ? INPUT_DENORMAL : 0;
  return [a.value === b.value ? 0 : a.value < b.value ? -1 : 1, flags | used];
}

/** Between formats: a NaN keeps the top of its payload. */
export function convert(from, to, env, bits) {
  const a = decode(from, bits, env);
  const payload = Math.floor((((bits % from.normal) | from.quiet) * to.normal) / from.normal);
  if (a.nan) return [signed(to, a.negative, to.infinity + payload)[0], a.signalling ? INVALID : 0];
  if (a.zero || a.infinite) return signed(to, a.negative, a.zero ? 0 : to.infinity);
  return roundFraction(to, a.value, UNIT, env);
}
