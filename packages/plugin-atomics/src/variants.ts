// The sizes and orderings that each atomic instruction comes in.

import { bytesOf, type Type } from "@bfsim/behaviour";

/** What a general register holds of memory. */
export interface Datum {
  readonly type: Type;
  /** The letter of the register's placeholder. */
  readonly R: "W" | "X";
  /** The mnemonic's ending. */
  readonly suffix: string;
}

export const WORD: Datum = { type: "u32", R: "W", suffix: "" };
export const DOUBLEWORD: Datum = { type: "u64", R: "X", suffix: "" };
export const DATA: readonly Datum[] = [
  WORD,
  DOUBLEWORD,
  { type: "u8", R: "W", suffix: "b" },
  { type: "u16", R: "W", suffix: "h" },
];

/** The top two bits of an encoding. */
export function sizeBits(type: Type): string {
  return Math.log2(bytesOf(type)).toString(2).padStart(2, "0");
}

/** Instructions take effect one at a time and in order, so the orderings differ only in name and encoding. */
export interface Ordering {
  readonly letters: string;
  readonly acquire: 0 | 1;
  readonly release: 0 | 1;
}

export const ORDERINGS: readonly Ordering[] = [
  { letters: "", acquire: 0, release: 0 },
  { letters: "a", acquire: 1, release: 0 },
  { letters: "l", acquire: 0, release: 1 },
  { letters: "al", acquire: 1, release: 1 },
];
