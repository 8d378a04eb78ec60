// How element sizes and lists of registers are written and encoded.
import { bytesOf, type Size, type Type } from "@bfsim/behaviour";

/** The lengths that a list may have. Encodings tell them apart by one bit, `count >> 2`. */
export const COUNTS: readonly number[] = [2, 4];

export function letterOf(size: Size): string {
  return "bhsdq"[Math.log2(bytesOf(size))];
}

/** Bits 23 and 22. BFloat16 has the code that bytes would have. */
export function sizeBits(type: Type): string {
  return type === "bf16" ? "00" : Math.log2(bytesOf(type)).toString(2).padStart(2, "0");
}

/** The field of a list that starts at a multiple of its length, with a zero to fill four bits. */
export function aligned(name: string, count: number): string {
  return count === 2 ? `${name}:4` : `${name}:3 0`;
}

/** One result for each register of a list. */
export function eachOf<Result>(count: number, make: (r: number) => Result): Result[] {
  return Array.from({ length: count }, (_, r) => make(r));
}
