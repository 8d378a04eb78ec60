import { createEnvironment, DEFAULTS, type Environment, Flag, raise } from "../core/environment.js";
import { BFLOAT16, defineFormat, type Format, finiteMagnitude, powerOfTwo } from "../core/formats.js";
import { round } from "../core/round.js";
import { defaultNaN, invalidOperation } from "../core/special-operands.js";
import { fromBfloat16Bits, isNaNWord, isSignallingNaNWord, notAPattern, numberOf } from "../core/word.js";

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

/** FP8ConvertBF: byte × 2^−downscale (0 to 63), which is exact. `format` is 0 for E5M2, 1 for E4M3, or reserved up to 7. */
export function fromFp8(byte: number, format: number, downscale: number, env: Environment = DEFAULTS): number {
  if ((byte & 0xff) !== byte) throw notAPattern(byte, 8);
  checkField("format", format, 0, 7);
  checkField("downscale", downscale, 0, 63);
  const source = FORMATS[format];
  const magnitude = byte & 0x7f;
  if (source === undefined || magnitude === source.signallingNaN) return invalidOperation(BFLOAT16, env);
  if (magnitude > source.plain.infinity) return defaultNaN(BFLOAT16, env);
  const value = magnitude > source.plain.largest ? Number.POSITIVE_INFINITY : finiteMagnitude(source.plain, byte);
  return round((byte > 0x7f ? -value : value) * powerOfTwo(-downscale), BFLOAT16, DEFAULTS);
}

const nearestEven = /* @__PURE__ */ createEnvironment(0);

/** BFConvertFP8: bits × 2^scale (−128 to 127), to nearest-even and never flushed. `saturate` is FPMR.OSC. */
export function toFp8(
  bits: number,
  format: number,
  scale: number,
  saturate: boolean,
  env: Environment = DEFAULTS,
): number {
  const word = fromBfloat16Bits(bits);
  checkField("format", format, 0, 7);
  checkField("scale", scale, -128, 127);
  const target = FORMATS[format];
  if (target === undefined || isSignallingNaNWord(word)) raise(env, Flag.invalid);
  if (target === undefined) return 0xff;
  if (isNaNWord(word)) return env.alternateHandling ? 0x80 | target.defaultNaN : target.defaultNaN;
  nearestEven.alternateHandling = env.alternateHandling ?? false;
  nearestEven.flags = env.flags ?? 0;
  const result = round(numberOf(word) * powerOfTwo(scale), saturate ? target.saturating : target.plain, nearestEven);
  raise(env, nearestEven.flags);
  return result;
}

function checkField(name: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new RangeError(`Expected an FP8 ${name} from ${least} to ${most}, but got ${String(value)}`);
  }
}
