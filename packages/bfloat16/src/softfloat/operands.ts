// How the patterns of any format become words and doubles, and how results become patterns again.
import { flushedDouble } from "../core/binary64/arithmetic.js";
import { checkedPattern, SMALLEST_NORMAL } from "../core/binary64/patterns.js";
import { roundDoubleScaled } from "../core/binary64/round.js";
import { restore, standIn } from "../core/binary64/stand-ins.js";
import { DEFAULTS, type SoftfloatEnvironment } from "../core/environment.js";
import { powerOfTwo } from "../core/formats.js";
import { round } from "../core/round.js";
import { flushOperand, nanResult, reportSubnormals } from "../core/special-operands.js";
import { fromBfloat16Bits, fromBinary16Bits, fromBinary32Bits, numberOf } from "../core/word.js";
import { type Bits, type Format, isBinary64, layoutOf, unsupportedFormat } from "./formats.js";

/** A pattern as a word, or a binary64 pattern's stand-in. Only FZ16 is applied: the routines for words do the rest. */
export function wordOf(format: Format, bits: Bits, env: SoftfloatEnvironment): number {
  if (format.width === 64) return standIn(checkedPattern(bits), 1);
  if (typeof bits !== "number")
    throw new RangeError(`Expected a ${format.name} pattern as a number, but got the ${typeof bits} ${String(bits)}`);
  if (format.width === 32) return fromBinary32Bits(bits);
  if (format.width !== 16) throw unsupportedFormat(format, "BFLOAT16, BINARY16, BINARY32 or BINARY64");
  if (format.exponentBits === 8) return fromBfloat16Bits(bits);
  const word = fromBinary16Bits(bits);
  return (bits & 0x7c00) === 0 && env.flushBinary16 ? word & 0x80000000 : word;
}

/** Gives the result of a routine for words as a pattern. Binary64 needs the one operand too, to undo its stand-in. */
export function resultFrom<B extends Bits>(format: Format<B>, result: number, operand: B): B {
  return (isBinary64(format) ? restore(result, operand as bigint) : result >>> 0) as B;
}

/** The value that an operation sees, after any flushing. */
export function flushedValue(format: Format, bits: Bits, env: SoftfloatEnvironment): number {
  if (isBinary64(format)) return flushedDouble(checkedPattern(bits), env);
  return numberOf(flushOperand(wordOf(format, bits, env), env));
}

/** As `flushedValue`, for the operations that report a subnormal operand under alternate handling. */
export function reportedValue(format: Format, bits: Bits, env: SoftfloatEnvironment): number {
  if (env.alternateHandling) reportSubnormals(flushOperand(wordOf(format, bits, env), env), 0, 0, env);
  return flushedValue(format, bits, env);
}

/** What an operation gives for this one operand: its own NaN, or the default one if it is a number. */
export function nanFrom<B extends Bits>(format: Format<B>, bits: B, env: SoftfloatEnvironment): B {
  return resultFrom(format, nanResult(wordOf(format, bits, env), 0, 0, layoutOf(format), env), bits);
}

/** Rounds value × 2^power. Unless the format is binary64 or the power is 0, the value lies within 2^±500. */
export function roundScaled<B extends Bits>(
  format: Format<B>,
  value: number,
  power: number,
  env: SoftfloatEnvironment,
): B {
  if (isBinary64(format)) return roundDoubleScaled(value, power, env) as B;
  return (round(value * powerOfTwo(Math.max(-512, Math.min(power, 512))), layoutOf(format), env) >>> 0) as B;
}

/** The pattern of a value that the format holds. */
export function exactly<B extends Bits>(format: Format<B>, value: number): B {
  return roundScaled(format, value, 0, DEFAULTS);
}

/** The low bits of an integer, as a pattern of the format's width. */
export function wrap<B extends Bits>(format: Format<B>, integer: bigint): B {
  const bits = BigInt.asUintN(format.width, integer);
  return (isBinary64(format) ? bits : Number(bits)) as B;
}

export function isZeroTimesInfinity(x: number, y: number): boolean {
  return Number.isNaN(x * y) && !Number.isNaN(x) && !Number.isNaN(y);
}

const cast = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The magnitude of a finite value other than zero, as a significand from 1 up to 2, times 2^exponent. */
export function normalize(value: number): { significand: number; exponent: number } {
  const lift = Math.abs(value) < SMALLEST_NORMAL ? 64 : 0;
  cast.setFloat64(0, Math.abs(value) * powerOfTwo(lift));
  const top = cast.getUint16(0);
  cast.setUint16(0, 0x3ff0 | (top & 0xf));
  return { significand: cast.getFloat64(0), exponent: (top >> 4) - 1023 - lift };
}
