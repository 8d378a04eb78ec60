// Pieces of encodings.

import type { Width } from "./width.js";

/** Six bits of an encoding that number a bit of a register. A W form has the top one clear. */
export function bitNumber({ bits }: Width, field: string): string {
  return bits === 64 ? `${field}:6` : `0 ${field}:5`;
}

/** A number as bits of an encoding. */
export function binary(value: number, length: number): string {
  return value.toString(2).padStart(length, "0");
}
