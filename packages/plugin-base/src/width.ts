import { modes, type Requirements } from "@bfsim/registry";

/** These instructions run in either mode. */
export function needing(...features: string[]): Requirements {
  return { features, mode: modes.any };
}

/** Every CPU has most of them. */
export const requires: Requirements = needing();

/** What tells an instruction's W form from its X form. */
export interface Width {
  readonly bits: 32 | 64;
  /** The letter of its registers' placeholders. */
  readonly R: "W" | "X";
  readonly sf: "0" | "1";
  readonly type: "u32" | "u64";
}

export const W: Width = { bits: 32, R: "W", sf: "0", type: "u32" };
export const X: Width = { bits: 64, R: "X", sf: "1", type: "u64" };
export const widths: readonly Width[] = [W, X];

/** The number of the zero register. */
export const ZR = 31;

/** Six bits of an encoding that number a bit of a register. A W form has the top one clear. */
export function bitNumber({ bits }: Width, field: string): string {
  return bits === 64 ? `${field}:6` : `0 ${field}:5`;
}

/** A number as bits of an encoding. */
export function binary(value: number, length: number): string {
  return value.toString(2).padStart(length, "0");
}
