// Products of BFloat16 or binary16 factors, with a binary32 addend and result. The format is that of the factors.
import { addWords, mulAddWords } from "../core/arithmetic.js";
import { bfloat16DotAdd, dotWords } from "../core/dot.js";
import { DEFAULTS, type SoftfloatEnvironment } from "../core/environment.js";
import * as core from "../core/formats.js";
import { alternateConversion, silentDefaultNaN } from "../core/overrides.js";
import { BFLOAT16, BINARY16, BINARY32, type Bits, type Format, unsupportedFormat } from "./formats.js";
import { wordOf } from "./operands.js";

/** FPMulAddH and BFMulAddH: addend + a × b, rounded once. Alternate handling overrides controls for BFloat16 only. */
export function mulAddWide(
  format: Format,
  addend: Bits,
  a: Bits,
  b: Bits,
  env: SoftfloatEnvironment = DEFAULTS,
): number {
  return accumulate(
    addend,
    factor(format, a, env),
    factor(format, b, env),
    format === BFLOAT16 ? alternateConversion(env) : env,
  );
}

/** FPMulAddH_ZA and BFMulAddH_ZA: only default NaNs and no flags. Alternate handling overrides no control here. */
export function mulAddWideZa(
  format: Format,
  addend: Bits,
  a: Bits,
  b: Bits,
  env: SoftfloatEnvironment = DEFAULTS,
): number {
  return accumulate(addend, factor(format, a, env), factor(format, b, env), silentDefaultNaN(env));
}

/** FPDot: a0 × b0 + a1 × b1, rounded once. FMMLA on binary16 adds two of these together before it accumulates. */
export function dot(
  format: Format,
  a0: Bits,
  a1: Bits,
  b0: Bits,
  b1: Bits,
  env: SoftfloatEnvironment = DEFAULTS,
): number {
  return (
    dotWords(
      factor(format, a0, env),
      factor(format, a1, env),
      factor(format, b0, env),
      factor(format, b1, env),
      env,
    ) >>> 0
  );
}

/** FPDotAdd and BFDotAdd: addend + (a0 × b0 + a1 × b1). BFloat16 obeys EBF, and has only default NaNs and no flags. */
export function dotAdd(
  format: Format,
  addend: Bits,
  a0: Bits,
  a1: Bits,
  b0: Bits,
  b1: Bits,
  env: SoftfloatEnvironment = DEFAULTS,
): number {
  const total = wordOf(BINARY32, addend, env);
  if (format === BINARY16) return addWords(total, dot(format, a0, a1, b0, b1, env) | 0, core.BINARY32, env) >>> 0;
  return (
    bfloat16DotAdd(
      total,
      factor(format, a0, env),
      factor(format, a1, env),
      factor(format, b0, env),
      factor(format, b1, env),
      env,
    ) >>> 0
  );
}

function accumulate(addend: Bits, a: number, b: number, env: SoftfloatEnvironment): number {
  return mulAddWords(wordOf(BINARY32, addend, env), a, b, core.BINARY32, env) >>> 0;
}

function factor(format: Format, bits: Bits, env: SoftfloatEnvironment): number {
  if (format.width !== 16) throw unsupportedFormat(format, "BFLOAT16 or BINARY16");
  return wordOf(format, bits, env);
}
