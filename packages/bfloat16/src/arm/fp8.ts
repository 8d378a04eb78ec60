import { DEFAULTS, type Environment } from "../core/environment.js";
import { BFLOAT16 } from "../core/formats.js";
import { narrowToFp8, widenFp8 } from "../core/fp8.js";
import { checkRange } from "../core/outside-values.js";
import { fromBfloat16Bits } from "../core/word.js";

/** FP8ConvertBF: byte × 2^−downscale (0 to 63), which is exact. `format` is 0 for E5M2, 1 for E4M3, or reserved up to 7. */
export function fromFp8(byte: number, format: number, downscale: number, env: Environment = DEFAULTS): number {
  checkRange("an FP8 format", format, 0, 7);
  checkRange("an FP8 downscale", downscale, 0, 63);
  return widenFp8(byte, format, downscale, BFLOAT16, env);
}

/** BFConvertFP8: bits × 2^scale (−128 to 127), to nearest-even and never flushed. `saturate` is FPMR.OSC. */
export function toFp8(
  bits: number,
  format: number,
  scale: number,
  saturate: boolean,
  env: Environment = DEFAULTS,
): number {
  const word = fromBfloat16Bits(bits);
  checkRange("an FP8 format", format, 0, 7);
  checkRange("an FP8 scale", scale, -128, 127);
  return narrowToFp8(word, format, scale, saturate, env);
}
