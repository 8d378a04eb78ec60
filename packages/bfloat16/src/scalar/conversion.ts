import { DEFAULTS, type Environment } from "../core/environment.js";
import { BFLOAT16, BINARY16, finiteMagnitude } from "../core/formats.js";
import { roundBigInt, roundNumber } from "../core/outside-values.js";
import { alternateConversion } from "../core/overrides.js";
import { round, roundWord } from "../core/round.js";
import { flushOperand, nanResult } from "../core/special-operands.js";
import { fromBfloat16Bits, fromBinary32Bits, isNaNWord, notAPattern, numberOf } from "../core/word.js";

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
  const controls = alternateConversion(env);
  const word = flushOperand(fromBinary32Bits(bits), controls);
  return isNaNWord(word) ? nanResult(word, 0, 0, BFLOAT16, controls) : roundWord(word, BFLOAT16, controls);
}

/** The unsigned binary32 pattern of the same value. Even a signalling NaN is unchanged. */
export function toBinary32(bits: number): number {
  return fromBfloat16Bits(bits) >>> 0;
}

/** Rounds an IEEE 754 half-precision pattern. Its subnormals are normal in bfloat16, and are never flushed. */
export function fromBinary16(bits: number, env: Environment = DEFAULTS): number {
  if ((bits & 0xffff) !== bits) throw notAPattern(bits, 16);
  const sign = bits & 0x8000;
  const magnitude = bits & 0x7fff;
  if (magnitude > 0x7c00) return nanResult((sign << 16) | 0x7f800000 | (magnitude << 13), 0, 0, BFLOAT16, env);
  const value = magnitude === 0x7c00 ? Number.POSITIVE_INFINITY : finiteMagnitude(BINARY16, bits);
  return round(sign === 0 ? value : -value, BFLOAT16, env);
}

/** Rounds to an IEEE 754 half-precision pattern. */
export function toBinary16(bits: number, env: Environment = DEFAULTS): number {
  const word = flushOperand(fromBfloat16Bits(bits), env);
  if (!isNaNWord(word)) return roundWord(word, BINARY16, env);
  const nan = nanResult(word, 0, 0, BFLOAT16, env);
  return (nan & 0x8000) | 0x7c00 | ((nan & 0x7f) << 3);
}
