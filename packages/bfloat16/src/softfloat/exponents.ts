import { DEFAULTS, Flag, raise, type SoftfloatEnvironment } from "../core/environment.js";
import { alternateConversion } from "../core/overrides.js";
import type { Bits, Format } from "./formats.js";
import { flushedValue, nanFrom, normalize, reportedValue, roundScaled, wrap } from "./operands.js";

/** FPScale: a × 2^power, for an integer power of any size. */
export function scale<B extends Bits>(format: Format<B>, a: B, power: number, env: SoftfloatEnvironment = DEFAULTS): B {
  if (!Number.isInteger(power)) {
    throw new RangeError(`Expected an integer power of two to scale by, but got ${String(power)}`);
  }
  const value = reportedValue(format, a, env);
  return Number.isNaN(value) ? nanFrom(format, a, env) : roundScaled(format, value, power, env);
}

/**
 * FPLogB: ⌊log₂|a|⌋, as the pattern of a signed integer as wide as the format. An infinity gives the highest integer.
 * A zero or a NaN gives the lowest, and is invalid.
 */
export function logB<B extends Bits>(format: Format<B>, a: B, env: SoftfloatEnvironment = DEFAULTS): B {
  const value = reportedValue(format, a, env);
  if (value === 0 || Number.isNaN(value)) {
    raise(env, Flag.invalid);
    return format.signBit;
  }
  return wrap(format, Number.isFinite(value) ? BigInt(normalize(value).exponent) : BigInt(format.signBit) - 1n);
}

/** FPRecpX: keeps the sign, inverts the exponent field and clears the fraction. A field of 0 gives the largest finite. */
export function reciprocalExponent<B extends Bits>(format: Format<B>, a: B, env: SoftfloatEnvironment = DEFAULTS): B {
  const controls = alternateConversion(env);
  if (Number.isNaN(flushedValue(format, a, controls))) return nanFrom(format, a, controls);
  const allOnes = (1 << format.exponentBits) - 1;
  const signAndField = Number(BigInt(a) >> BigInt(format.fractionBits));
  const inverted = signAndField ^ ((signAndField & allOnes) === 0 ? allOnes - 1 : allOnes);
  return wrap(format, BigInt(inverted) << BigInt(format.fractionBits));
}
