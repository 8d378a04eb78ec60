import { convertWord } from "../core/arithmetic.js";
import { DEFAULTS, type Environment } from "../core/environment.js";
import { BFLOAT16, defineFormat } from "../core/formats.js";
import { roundBigInt, roundNumber } from "../core/outside-values.js";
import { alternateConversion } from "../core/overrides.js";
import { fromBfloat16Bits, fromBinary16Bits, fromBinary32Bits, isNaNWord, numberOf } from "../core/word.js";

/** Rounds a number once. Every NaN gives the default NaN, whatever bits the engine holds for it. */
export function fromNumber(value: number, env: Environment = DEFAULTS): number {
  return roundNumber(value, BFLOAT16, env);
}

/** The value of a pattern, exactly. */
export function toNumber(bits: number): number {
  const word = fromBfloat16Bits(bits);
  return isNaNWord(word) ? Number.NaN : numberOf(word);
}

/** Rounds an integer of any size once. */
export function fromBigInt(value: bigint, env: Environment = DEFAULTS): number {
  return roundBigInt(value, BFLOAT16, env);
}

/** The value of a pattern with its fraction cut off. An infinity or NaN is a RangeError. */
export function toBigInt(bits: number): bigint {
  return BigInt(Math.trunc(toNumber(bits)));
}

/** Rounds a binary32 pattern, signed or unsigned, as Arm's BFCVT does. A NaN is made quiet and keeps its top bits. */
export function fromBinary32(bits: number, env: Environment = DEFAULTS): number {
  return convertWord(fromBinary32Bits(bits), BFLOAT16, alternateConversion(env));
}

/** The unsigned binary32 pattern of the same value. Even a signalling NaN is unchanged. */
export function toBinary32(bits: number): number {
  return fromBfloat16Bits(bits) >>> 0;
}

/** Rounds an IEEE 754 binary16 pattern. Its subnormals are normal in bfloat16, and are never flushed. */
export function fromBinary16(bits: number, env: Environment = DEFAULTS): number {
  return convertWord(fromBinary16Bits(bits), BFLOAT16, env);
}

/** Here `flushToZero` applies to every result, though in Arm's conversions it spares binary16. */
const FLUSHED_BINARY16 = /* @__PURE__ */ defineFormat(5, 10);

/** Rounds to an IEEE 754 binary16 pattern. */
export function toBinary16(bits: number, env: Environment = DEFAULTS): number {
  return convertWord(fromBfloat16Bits(bits), FLUSHED_BINARY16, env);
}
