import { type Pattern, parsePattern } from "./pattern.js";

/** A part of A64's top-level decoding (the manual's C4.1), as the patterns of its words. */
export type EncodingSpace = readonly Pattern[];

const SME = ["1xx0000"].map(parsePattern);
const SVE = ["xxx0010"].map(parsePattern);
const SIMD_AND_FLOAT = ["xxxx11"].map(parsePattern);
const GENERAL = ["xxx10", "xxxx10"].map(parsePattern);

/** Where an instruction with these lower-case operands most likely lies. It only decides which groups are tried first. */
export function likelySpace(operands: string): EncodingSpace {
  if (/\bz[at]/.test(operands)) return SME;
  if (/\b(?:z|pn?)\d/.test(operands)) return SVE;
  return /\b[vbhsdq]\d/.test(operands) ? SIMD_AND_FLOAT : GENERAL;
}
