// Conversions between formats, and to and from integers. Each returns [result, flags].
import { arithmetic, decode, propagate, signed } from "./operations.js";
import { BF16, F16, F64, goesUp, INEXACT, INPUT_DENORMAL, INVALID, OVERFLOW, roundFraction } from "./rounding.js";

/** Under FPCR.AH some operations have controls of their own, and raise nothing. */
export function overridden(env, compute) {
  if (!env.alternateHandling) return compute(env);
  return [compute({ ...env, rounding: "nearest-even", flushToZero: true, flushInputs: true })[0], 0];
}

/** FPCR.AHP's format has one more binade of numbers. */
const ALTERNATIVE = { ...F16, infinity: 0x8000 };

export function convert(from, to, fpcr, bits) {
  const layoutFor = (format) => (format === F16 && fpcr.alternativeBinary16 ? ALTERNATIVE : format);
  const controls = { ...fpcr, flushBinary16: false };
  const compute = (env) => {
    const a = decode(layoutFor(from), bits, env);
    if (layoutFor(to) === ALTERNATIVE) return toAlternative(env, a);
    return arithmetic(() => {
      if (a.zero || a.infinite) return signed(to, a.negative, a.zero ? 0 : to.infinity);
      return roundFraction(to, a.value, from.unit, env);
    })(to, env, a);
  };
  return to === BF16 ? overridden(controls, compute) : compute(controls);
}

function toAlternative(env, a) {
  const sign = a.negative ? 0x8000 : 0;
  if (a.nan || a.zero) return [sign, a.nan ? INVALID : a.flags];
  const [bits, flags] = roundFraction(ALTERNATIVE, a.value, a.format.unit, env);
  if (a.infinite || flags & OVERFLOW) return [sign + 0x7fff, INVALID];
  return [bits, flags | (a.reported ? INPUT_DENORMAL : 0)];
}

/** The integer that a finite operand × 2^shift rounds to, and whether that is inexact. */
function toInteger(a, shift, rounding) {
  const { unit } = a.format;
  const size = a.size << BigInt(shift);
  const [below, rest] = [size / unit, size % unit];
  const up = rest !== 0n && goesUp(rounding, a.negative, below % 2n === 1n, 2n * rest - unit);
  return [(below + BigInt(up)) * (a.negative ? -1n : 1n), rest === 0n ? 0 : INEXACT];
}

const encodeInteger = (a, integer) =>
  (integer === 0n ? signed(a.format, a.negative, 0) : roundFraction(a.format, integer, 1n, {}))[0];

export function roundToIntegral(format, env, bits, rounding, raisesInexact) {
  const a = decode(format, bits, env);
  if (a.nan || a.infinite) return propagate(format, env, [a]) ?? [bits, 0];
  const [integer, flags] = toInteger(a, 0, rounding);
  return [encodeInteger(a, integer), a.flags | (raisesInexact ? flags : 0)];
}

export function roundToIntegralWithin(format, env, bits, rounding, width) {
  const a = decode(format, bits, env);
  const [integer, flags] = toInteger(a, 0, rounding);
  if (!a.nan && !a.infinite && BigInt.asIntN(width, integer) === integer) {
    return [encodeInteger(a, integer), a.flags | flags];
  }
  return [encodeInteger(a, -1n << BigInt(width - 1)), INVALID];
}

export function toFixed(format, env, pattern, { bits, signed: isSigned, fractionBits, rounding }) {
  const a = decode(format, pattern, env);
  if (a.nan) return [0n, INVALID];
  const lowest = isSigned ? -1n << BigInt(bits - 1) : 0n;
  const highest = lowest + (1n << BigInt(bits)) - 1n;
  const [integer, flags] = toInteger(a, fractionBits, rounding);
  if (a.infinite || integer < lowest || integer > highest) return [a.negative ? lowest : highest, INVALID];
  return [integer, a.flags | flags];
}

/** FJCVTZS, with its result as "value, Z". */
export function toJavaScriptInt32(env, bits) {
  const a = decode(F64, bits, env);
  if (a.nan || a.infinite) return ["0, false", INVALID];
  const [integer, inexact] = toInteger(a, 0, "toward-zero");
  const wrapped = BigInt.asIntN(32, integer);
  const flags = wrapped === integer ? inexact : INVALID;
  return [`${wrapped}, ${flags === 0 && (!a.zero || bits === 0n)}`, flags | a.flags];
}
