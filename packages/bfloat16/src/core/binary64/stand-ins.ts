// Arm's rules for flushing, NaNs and ordering ask only for an operand's sign, kind and rank. A stand-in is a word that
// has those of a binary64 operand, so that the rules written for words serve binary64 too. Its two low bits are a tag
// from 1 to 3, by which a result is traced back to its operand. Zeros, infinities and the default NaN have no tag.
import { isQuietNaNWord, numberOf } from "../word.js";
import { doubleOf, INFINITY, magnitudeOf, patternOf, QUIET, SIGN, SMALLEST_NORMAL } from "./patterns.js";

export function standIn(bits: bigint, tag: number): number {
  const sign = bits >= SIGN ? 0x80000000 : 0;
  const size = Math.abs(doubleOf(bits));
  if (Number.isNaN(size)) return sign | ((bits & QUIET) === 0n ? 0x7f800000 : 0x7fc00000) | tag;
  if (size === Number.POSITIVE_INFINITY) return sign | 0x7f800000;
  if (size >= SMALLEST_NORMAL) return sign | 0x3f800000 | tag;
  return sign | (size === 0 ? 0 : tag);
}

/** The binary64 pattern that a result stands for, given the operands in the order of their tags. */
export function restore(word: number, first: bigint, second = first, third = first): bigint {
  const tag = word & 3;
  const sign = word < 0 ? SIGN : 0n;
  const quiet = isQuietNaNWord(word) ? INFINITY | QUIET : 0n;
  if (tag !== 0) return sign | quiet | magnitudeOf(tag === 1 ? first : tag === 2 ? second : third);
  return quiet === 0n ? patternOf(numberOf(word)) : sign | quiet;
}
