import { createEnvironment, DEFAULTS, Flag, raise, type SoftfloatEnvironment } from "../core/environment.js";
import { CONVERTED_BINARY16, defineFormat, finiteMagnitude } from "../core/formats.js";
import { wrongType } from "../core/outside-values.js";
import { alternateConversion } from "../core/overrides.js";
import { round } from "../core/round.js";
import { defaultNaN } from "../core/special-operands.js";
import { BFLOAT16, BINARY16, type Bits, type Format, layoutOf } from "./formats.js";
import { flushedValue, nanFrom, reportedValue, resultFrom, roundScaled, wordOf, wrap } from "./operands.js";

/** FPConvert, and FPConvertBF when `to` is BFloat16. FZ16 is ignored, and AHP is obeyed. */
export function convert<To extends Bits, From extends Bits>(
  to: Format<To>,
  from: Format<From>,
  a: From,
  env: SoftfloatEnvironment = DEFAULTS,
): To {
  const controls = to === BFLOAT16 ? alternateConversion(env) : env;
  const value = from === BINARY16 ? binary16Value(a, env) : reportedValue(from, a, controls);
  if (to === BINARY16 && env.alternativeBinary16) {
    return toAlternativeBinary16(value, wordOf(from, a, DEFAULTS) < 0, env) as To;
  }
  if (Number.isNaN(value)) return movePayload(to, from, BigInt(nanFrom(from, a, controls)));
  return to === BINARY16 ? (round(value, CONVERTED_BINARY16, env) as To) : roundScaled(to, value, 0, controls);
}

/** Rounds a number once, as arithmetic rounds its result. Every NaN gives the default NaN. */
export function fromNumber<B extends Bits>(format: Format<B>, value: number, env: SoftfloatEnvironment = DEFAULTS): B {
  if (typeof value !== "number") throw wrongType("number", value);
  if (Number.isNaN(value)) return resultFrom(format, defaultNaN(layoutOf(format), env), format.signBit);
  return roundScaled(format, value, 0, env);
}

/** The value of a pattern, exactly. */
export function toNumber<B extends Bits>(format: Format<B>, a: B): number {
  const value = flushedValue(format, a, DEFAULTS);
  return Number.isNaN(value) ? Number.NaN : value;
}

/** A quiet NaN in another format keeps its sign and the top of its payload. */
function movePayload<To extends Bits>(to: Format<To>, from: Format, nan: bigint): To {
  const fraction = BigInt.asUintN(from.fractionBits, nan) << BigInt(to.fractionBits - from.fractionBits);
  const signAndField = (nan >= from.signBit ? 2 << to.exponentBits : 1 << to.exponentBits) - 1;
  return wrap(to, (BigInt(signAndField) << BigInt(to.fractionBits)) | fraction);
}

/** Arm's alternative format uses the top exponent for numbers. */
const ALTERNATIVE = /* @__PURE__ */ defineFormat(5, 10, { largest: 0x7fff, flushedBy: undefined });

function binary16Value(bits: Bits, env: SoftfloatEnvironment): number {
  const value = flushedValue(BINARY16, bits, DEFAULTS);
  if (Number.isFinite(value) || !env.alternativeBinary16) return value;
  return (bits >= 0x8000 ? -1 : 1) * finiteMagnitude(ALTERNATIVE, bits as number);
}

/** What the format cannot hold is invalid and nothing else: a NaN gives zero, and the rest the largest value. */
function toAlternativeBinary16(value: number, negative: boolean, env: SoftfloatEnvironment): number {
  if (Number.isFinite(value)) {
    const trial = Object.assign(createEnvironment(0), env, { flags: 0 });
    const result = round(value, ALTERNATIVE, trial);
    if ((trial.flags & Flag.overflow) === 0) {
      raise(env, trial.flags);
      return result;
    }
  }
  raise(env, Flag.invalid);
  return (negative ? ALTERNATIVE.signBit : 0) | (Number.isNaN(value) ? 0 : ALTERNATIVE.largest);
}
