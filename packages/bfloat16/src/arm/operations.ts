import { addWords, mulAddWords, subWords } from "../core/arithmetic.js";
import { DEFAULTS, type Environment } from "../core/environment.js";
import { BFLOAT16, BINARY32 } from "../core/formats.js";
import { alternateConversion, silentDefaultNaN } from "../core/overrides.js";
import { fromBinary32Bits, fromBfloat16Bits as word } from "../core/word.js";

/** BFMulAdd: addend + a × b, rounded once. */
export function mulAdd(addend: number, a: number, b: number, env: Environment = DEFAULTS): number {
  return mulAddWords(word(addend), word(a), word(b), BFLOAT16, env);
}

/** BFMulAddH: as `mulAdd`, with a binary32 addend and result. */
export function mulAddWide(addend: number, a: number, b: number, env: Environment = DEFAULTS): number {
  return mulAddWords(fromBinary32Bits(addend), word(a), word(b), BINARY32, alternateConversion(env)) >>> 0;
}

/** BFAdd_ZA: a + b with only default NaNs and no flags. */
export function addZa(a: number, b: number, env: Environment = DEFAULTS): number {
  return addWords(word(a), word(b), BFLOAT16, silentDefaultNaN(env));
}

/** BFSub_ZA: a − b with only default NaNs and no flags. */
export function subZa(a: number, b: number, env: Environment = DEFAULTS): number {
  return subWords(word(a), word(b), BFLOAT16, silentDefaultNaN(env));
}

/** BFMulAdd_ZA: `mulAdd` with only default NaNs and no flags. */
export function mulAddZa(addend: number, a: number, b: number, env: Environment = DEFAULTS): number {
  return mulAdd(addend, a, b, silentDefaultNaN(env));
}

/** BFMulAddH_ZA: `mulAddWide` with only default NaNs and no flags. Alternate handling overrides no control here. */
export function mulAddWideZa(addend: number, a: number, b: number, env: Environment = DEFAULTS): number {
  return mulAddWords(fromBinary32Bits(addend), word(a), word(b), BINARY32, silentDefaultNaN(env)) >>> 0;
}
