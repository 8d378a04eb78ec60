import { bfloat16DotAdd } from "../core/dot.js";
import { DEFAULTS, type Environment } from "../core/environment.js";
import { fromBinary32Bits, fromBfloat16Bits as word } from "../core/word.js";

/** BFDotAdd: addend + (a0 × b0 + a1 × b1), with a binary32 addend and result, only default NaNs and no flags. */
export function dotAdd(
  addend: number,
  a0: number,
  a1: number,
  b0: number,
  b1: number,
  env: Environment = DEFAULTS,
): number {
  return bfloat16DotAdd(fromBinary32Bits(addend), word(a0), word(a1), word(b0), word(b1), env) >>> 0;
}
