// Widening sums of products, and FP8. Each returns [result, flags].
import { overridden } from "./conversions.js";
import { add, decode, defaultNaN, mulAdd, operation, product, propagate, signed, sum } from "./operations.js";
import { BF16, E4M3, E5M2, F16, F32, INVALID, OVERFLOW, roundFraction, UNIT } from "./rounding.js";

const silently = (env, compute) => [compute({ ...env, defaultNaN: true })[0], 0];
const widened = (format, env, addend, a, b) => mulAdd(F32, env, addend, decode(format, a, env), decode(format, b, env));

export function mulAddWide(format, fpcr, ...operands) {
  const compute = (env) => widened(format, env, ...operands);
  return format === BF16 ? overridden(fpcr, compute) : compute(fpcr);
}

export const mulAddWideZa = (format, fpcr, ...operands) => silently(fpcr, (env) => widened(format, env, ...operands));

export function dot(format, env, ...patterns) {
  const factors = patterns.map((bits) => ({ ...decode(format, bits, env), reported: false }));
  return operation((_, __, a0, a1, b0, b1) => {
    const signalling = factors.filter((x) => x.signalling);
    return propagate(F32, env, [...signalling, ...factors]) ?? sum(F32, env, product(a0, b0), product(a1, b1));
  })(F32, env, ...factors);
}

export function dotAdd(format, fpcr, addend, ...factors) {
  const fused = (env) => {
    const [products, productFlags] = dot(format, env, ...factors);
    const [result, flags] = add(F32, env, addend, products);
    return [result, flags | productFlags];
  };
  if (format === F16) return fused(fpcr);
  if (fpcr.fusedDot) return silently(fpcr, fused);

  const env = { rounding: "odd", flushToZero: true };
  const unclamped = ([bits, flags]) => (flags & OVERFLOW ? bits + 1 : bits);
  const [a0, a1, b0, b1] = factors.map((bits) => bits * 0x10000);
  const times = (a, b) => unclamped(mulAdd(F32, env, F32.sign, a, b));
  const plus = (a, b) => unclamped(add(F32, env, a, b));
  const result = plus(addend, plus(times(a0, b0), times(a1, b1)));
  return [decode(F32, result).nan ? defaultNaN(F32, fpcr) : result, 0];
}

const field = (fpmr, low, width) => Number(BigInt.asUintN(width, fpmr >> BigInt(low)));

function decodeFp8(encoding, byte) {
  if (encoding === 0) return decode(E5M2, byte);
  return encoding === 1 && byte % 0x80 !== 0x7f ? decode(E4M3, byte) : { nan: true, signalling: true };
}

export function fromFp8(to, { alternateHandling }, byte, source, fpmr) {
  const a = decodeFp8(field(fpmr, source === 1 ? 0 : 3, 3), byte);
  if (a.nan) return [defaultNaN(to, { alternateHandling }), a.signalling ? INVALID : 0];
  if (a.zero || a.infinite) return signed(to, a.negative, a.zero ? 0 : to.infinity);
  const downscale = field(fpmr, source === 1 ? 16 : 32, to === F16 ? 4 : 6);
  return roundFraction(to, a.value, UNIT << BigInt(downscale), { alternateHandling });
}

export function toFp8(from, { alternateHandling }, bits, fpmr) {
  const [to, a] = [[E5M2, E4M3][field(fpmr, 6, 3)], decode(from, bits)];
  if (!to) return [0xff, INVALID];
  if (a.nan) return [(to === E5M2 ? 0x7e : 0x7f) + (alternateHandling ? 0x80 : 0), a.signalling ? INVALID : 0];
  if (a.zero) return signed(to, a.negative, 0);
  const power = BigInt.asIntN(from === F16 ? 5 : 8, fpmr >> 24n);
  const [result, flags] = a.infinite
    ? signed(to, a.negative, to.infinity)
    : roundFraction(to, a.value << (128n + power), UNIT << 128n, { alternateHandling });
  return [result % 0x80 === to.infinity ? result - field(fpmr, 15, 1) : result, flags];
}

export function fp8DotAdd(format, env, addend, first, second, fpmr) {
  const [a, b] = [first, second].map((bytes, source) => bytes.map((x) => decodeFp8(field(fpmr, 3 * source, 3), x)));
  const c = decode(format, addend);
  const nan = [defaultNaN(format, env), 0];
  if ([c, ...a, ...b].some((x) => x.nan)) return nan;
  const products = a.map((x, i) => product(x, b[i]));
  const infinities = [c, ...products].filter((x) => x.infinite);
  if (infinities.some((x) => x.zero || x.negative !== infinities[0].negative)) return nan;
  if (infinities.length > 0) return signed(format, infinities[0].negative, format.infinity);
  if ([c, ...products].every((x) => x.zero && x.negative)) return signed(format, true, 0);
  const divisor = UNIT << BigInt(field(fpmr, 16, format === F16 ? 4 : 7));
  const total = products.reduce((all, x) => all + x.value, c.value * divisor);
  const [result, flags] = roundFraction(format, total, divisor * UNIT, {});
  return [flags & OVERFLOW ? result - field(fpmr, 14, 1) : result, 0];
}
