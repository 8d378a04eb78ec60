// A word is a binary32 pattern as a signed integer. Every bfloat16 and binary16 value is one too, so the three share
// their arithmetic. NaN results are built from words alone, because engines differ in what a float keeps of a NaN.
import type { Format } from "./formats.js";

/** The exponent bias of binary32, less that of binary16. */
const BINARY16_REBIAS = 112;

export function fromBfloat16Bits(bits: number): number {
  if ((bits & 0xffff) !== bits) throw notAPattern(bits, 16);
  return bits << 16;
}

/** A subnormal binary16 is a normal word, so FZ, FIZ and IDC do not apply to it, which is also Arm's rule. */
export function fromBinary16Bits(bits: number): number {
  const sign = fromBfloat16Bits(bits) & 0x80000000;
  const magnitude = bits & 0x7fff;
  if (magnitude >= 0x7c00) return sign | 0x7f800000 | (magnitude << 13);
  if (magnitude === 0) return sign;
  const shift = Math.max(Math.clz32(magnitude) - 21, 0);
  return sign | ((magnitude << (13 + shift)) + ((BINARY16_REBIAS - shift) << 23));
}

/** Takes the pattern signed or unsigned. */
export function fromBinary32Bits(bits: number): number {
  if (bits >>> 0 !== bits && (bits | 0) !== bits) throw notAPattern(bits, 32);
  return bits | 0;
}

export function notAPattern(bits: unknown, width: number): RangeError {
  return new RangeError(`Expected a bit pattern of ${width} bits, but got the ${typeof bits} ${String(bits)}`);
}

/**
 * Gives a word as a bfloat16, binary16 or binary32 pattern. It does not round, so the word must be exact there, or a
 * NaN.
 */
export function packWord(word: number, format: Format): number {
  if (format.minExponent === -126) return (word >>> (23 - format.fractionBits)) | 0;
  return ((word >>> 16) & 0x8000) | binary16Magnitude(word & 0x7fffffff);
}

function binary16Magnitude(word: number): number {
  const field = word >> 23;
  if (field === 0xff) return (word >> 13) & 0x7fff;
  return field > BINARY16_REBIAS ? (word >> 13) - (BINARY16_REBIAS << 10) : numberOf(word) * 0x1000000;
}

const cast = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(4));

export function numberOf(word: number): number {
  cast.setInt32(0, word, true);
  return cast.getFloat32(0, true);
}

export function isZeroWord(word: number): boolean {
  return word << 1 === 0;
}

export function isSubnormalWord(word: number): boolean {
  return (word & 0x7f800000) === 0 && word << 1 !== 0;
}

export function isInfiniteWord(word: number): boolean {
  return (word & 0x7fffffff) === 0x7f800000;
}

export function isNaNWord(word: number): boolean {
  return (word & 0x7fffffff) > 0x7f800000;
}

export function isQuietNaNWord(word: number): boolean {
  return (word & 0x7fc00000) === 0x7fc00000;
}

export function isSignallingNaNWord(word: number): boolean {
  return isNaNWord(word) && !isQuietNaNWord(word);
}

/** An integer that sorts words in IEEE 754's total order. */
export function rankOf(word: number): number {
  return word ^ ((word >> 31) & 0x7fffffff);
}
