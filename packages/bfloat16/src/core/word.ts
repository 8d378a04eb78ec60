// A word is a binary32 pattern as a signed integer. A bfloat16 is the top half of one, so both formats share their
// arithmetic. NaN results are built from words alone, because engines differ in what a float keeps of a NaN.
import type { Format } from "./formats.js";

export function fromBfloat16Bits(bits: number): number {
  if ((bits & 0xffff) !== bits) throw notAPattern(bits, 16);
  return bits << 16;
}

/** Takes the pattern signed or unsigned. */
export function fromBinary32Bits(bits: number): number {
  if (bits >>> 0 !== bits && (bits | 0) !== bits) throw notAPattern(bits, 32);
  return bits | 0;
}

export function notAPattern(bits: unknown, width: number): RangeError {
  return new RangeError(`Expected a bit pattern of ${width} bits, but got the ${typeof bits} ${String(bits)}`);
}

/** A word as a pattern of bfloat16 or binary32, cut short without rounding. */
export function truncate(word: number, format: Format): number {
  return (word >>> (23 - format.fractionBits)) | 0;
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
