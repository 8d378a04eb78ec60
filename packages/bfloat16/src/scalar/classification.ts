import {
  isInfiniteWord,
  isNaNWord,
  isQuietNaNWord,
  isSubnormalWord,
  isZeroWord,
  fromBfloat16Bits as word,
} from "../core/word.js";

export type Category = "zero" | "subnormal" | "normal" | "infinite" | "quiet-nan" | "signalling-nan";

/** What kind of value a pattern is, whatever its sign. */
export function classify(bits: number): Category {
  const value = word(bits);
  if (isNaNWord(value)) return isQuietNaNWord(value) ? "quiet-nan" : "signalling-nan";
  if (isInfiniteWord(value)) return "infinite";
  if (isZeroWord(value)) return "zero";
  return isSubnormalWord(value) ? "subnormal" : "normal";
}

/** Whether a pattern is a NaN of either kind. */
export function isNaNBits(bits: number): boolean {
  return isNaNWord(word(bits));
}

/** Whether a pattern is neither an infinity nor a NaN. */
export function isFiniteBits(bits: number): boolean {
  return (word(bits) & 0x7f800000) !== 0x7f800000;
}
