// SVE's building blocks for sines, cosines and exponentials, in binary16, binary32 and binary64.
import { DEFAULTS, type SoftfloatEnvironment } from "../core/environment.js";
import { checkRange } from "../core/outside-values.js";
import { isNaNWord } from "../core/word.js";
import { abs, mul, mulAdd, negate } from "./arithmetic.js";
import { BFLOAT16, BINARY16, type Bits, type Format, unsupportedFormat } from "./formats.js";
import { exactly, wordOf, wrap } from "./operands.js";

/** The architecture's coefficients for the sine, then the cosine. The rest of each eight are zero. */
const COEFFICIENTS: Readonly<Partial<Record<Format["name"], readonly (readonly bigint[])[]>>> = {
  binary16: [
    [0x3c00n, 0xb155n, 0x2030n],
    [0x3c00n, 0xb800n, 0x293an],
  ],
  binary32: [
    [0x3f800000n, 0xbe2aaaabn, 0x3c088886n, 0xb95008b9n, 0x36369d6dn],
    [0x3f800000n, 0xbf000000n, 0x3d2aaaa6n, 0xbab60705n, 0x37cd37ccn],
  ],
  binary64: [
    [
      0x3ff0000000000000n,
      0xbfc5555555555543n,
      0x3f8111111110f30cn,
      0xbf2a01a019b92fc6n,
      0x3ec71de351f3d22bn,
      0xbe5ae5e2b60f7b91n,
      0x3de5d8408868552fn,
    ],
    [
      0x3ff0000000000000n,
      0xbfe0000000000000n,
      0x3fa5555555555536n,
      0xbf56c16c16c13a0bn,
      0x3efa01a019b1e8d8n,
      0xbe927e4f7282f468n,
      0x3e21ee96d2641b13n,
      0xbda8f76380fbb401n,
    ],
  ],
};

const IEEE_FORMATS = "BINARY16, BINARY32 or BINARY64";

/** FTMAD: a × |b| plus coefficient `index` (0 to 7) of the sine's series, or of the cosine's if b's sign is set. */
export function trigMulAdd<B extends Bits>(
  format: Format<B>,
  index: number,
  a: B,
  b: B,
  env: SoftfloatEnvironment = DEFAULTS,
): B {
  checkRange("a coefficient", index, 0, 7);
  const series = COEFFICIENTS[format.name]?.[wordOf(format, b, env) >>> 31];
  if (series === undefined) throw unsupportedFormat(format, IEEE_FORMATS);
  return mulAdd(format, wrap(format, series[index] ?? 0n), a, abs(format, b, env), env);
}

/** FTSMUL: a², negated if it is no NaN and bit 0 of the integer `quadrant` is set. */
export function trigStartingValue<B extends Bits>(
  format: Format<B>,
  a: B,
  quadrant: B,
  env: SoftfloatEnvironment = DEFAULTS,
): B {
  const square = mul(format, a, a, env);
  return BigInt(quadrant) & 1n && !isNaNWord(wordOf(format, square, env)) ? negate(format, square) : square;
}

/** FTSSEL: 1 if bit 0 of the integer `quadrant` is set and otherwise a, negated if bit 1 is set. */
export function trigSelect<B extends Bits>(
  format: Format<B>,
  a: B,
  quadrant: B,
  env: SoftfloatEnvironment = DEFAULTS,
): B {
  const chosen = BigInt(quadrant) & 1n ? exactly(format, 1) : a;
  return BigInt(quadrant) & 2n ? negate(format, chosen, env) : chosen;
}

/** FEXPA: the low six bits i (five in binary16) choose the fraction of 2^(i/64), and those above are the exponent field. */
export function exponentialSeed<B extends Bits>(format: Format<B>, a: B): B {
  if (format === BFLOAT16) throw unsupportedFormat(format, IEEE_FORMATS);
  const indexBits = format === BINARY16 ? 5 : 6;
  const field = BigInt.asUintN(format.exponentBits, BigInt(a) >> BigInt(indexBits));
  const sixtyFourths = Number(BigInt.asUintN(indexBits, BigInt(a))) << (6 - indexBits);
  const fraction = ((rootOfTwo(sixtyFourths) >> BigInt(ROOT_BITS - 1 - format.fractionBits)) + 1n) >> 1n;
  return wrap(format, (field << BigInt(format.fractionBits)) | BigInt.asUintN(format.fractionBits, fraction));
}

const ROOT_BITS = 53;
const roots: bigint[] = [];

/** 2^(sixtyFourths ÷ 64), cut to `ROOT_BITS` fraction bits. It is found bit by bit, since engines' `**` is inexact. */
function rootOfTwo(sixtyFourths: number): bigint {
  if (roots[sixtyFourths] === undefined) {
    const power = 1n << BigInt(64 * ROOT_BITS + sixtyFourths);
    let root = 0n;
    for (let bit = 1n << BigInt(ROOT_BITS); bit > 0n; bit >>= 1n) if ((root | bit) ** 64n <= power) root |= bit;
    roots[sixtyFourths] = root;
  }
  return roots[sixtyFourths];
}
