// The 8-bit formats. `encoding` is the value of one of FPMR's format fields: 0 for E5M2, 1 for E4M3, or reserved.
import { createEnvironment, type Environment, Flag, raise } from "./environment.js";
import { defineFormat, type Format, finiteMagnitude, powerOfTwo } from "./formats.js";
import { round } from "./round.js";
import { defaultNaN, invalidOperation } from "./special-operands.js";
import { isNaNWord, isSignallingNaNWord, notAPattern, numberOf } from "./word.js";

interface Fp8Format {
  readonly plain: Format;
  readonly saturating: Format;
  readonly defaultNaN: number;
  readonly signallingNaN: number;
}

/** By the value of FPMR's format fields: E5M2, then E4M3, which has no infinity and overflows to its one NaN. */
const FORMATS: readonly (Fp8Format | undefined)[] = [
  {
    plain: /* @__PURE__ */ defineFormat(5, 2),
    saturating: /* @__PURE__ */ defineFormat(5, 2, { infinity: 0x7b }),
    defaultNaN: 0x7e,
    signallingNaN: 0x7d,
  },
  {
    plain: /* @__PURE__ */ defineFormat(4, 3, { largest: 0x7e, infinity: 0x7f }),
    saturating: /* @__PURE__ */ defineFormat(4, 3, { largest: 0x7e, infinity: 0x7e }),
    defaultNaN: 0x7f,
    signallingNaN: 0x7f,
  },
];

/** Every byte of a reserved format is a NaN. */
export function fp8Value(byte: number, encoding: number): number {
  if ((byte & 0xff) !== byte) throw notAPattern(byte, 8);
  const source = FORMATS[encoding];
  const magnitude = byte & 0x7f;
  if (source === undefined || magnitude === source.signallingNaN || magnitude > source.plain.infinity) {
    return Number.NaN;
  }
  const value = magnitude > source.plain.largest ? Number.POSITIVE_INFINITY : finiteMagnitude(source.plain, byte);
  return byte > 0x7f ? -value : value;
}

/** Arm's FP8ConvertFP: byte × 2^−downscale. */
export function widenFp8(byte: number, encoding: number, downscale: number, format: Format, env: Environment): number {
  const value = fp8Value(byte, encoding);
  if (!Number.isNaN(value)) return roundToNearest(value * powerOfTwo(-downscale), format, env);
  const source = FORMATS[encoding];
  const signalling = source === undefined || (byte & 0x7f) === source.signallingNaN;
  return signalling ? invalidOperation(format, env) : defaultNaN(format, env);
}

/** Arm's FPConvertFP8: word × 2^scale. */
export function narrowToFp8(
  word: number,
  encoding: number,
  scale: number,
  saturate: boolean,
  env: Environment,
): number {
  const target = FORMATS[encoding];
  if (target === undefined || isSignallingNaNWord(word)) raise(env, Flag.invalid);
  if (target === undefined) return 0xff;
  if (isNaNWord(word)) return env.alternateHandling ? 0x80 | target.defaultNaN : target.defaultNaN;
  return roundToNearest(numberOf(word) * powerOfTwo(scale), saturate ? target.saturating : target.plain, env);
}

const nearestEven = /* @__PURE__ */ createEnvironment(0);

/** Of the controls, only alternate handling counts: it decides what is tiny. */
function roundToNearest(value: number, format: Format, env: Environment): number {
  nearestEven.alternateHandling = env.alternateHandling ?? false;
  nearestEven.flags = env.flags ?? 0;
  const result = round(value, format, nearestEven);
  raise(env, nearestEven.flags);
  return result;
}
