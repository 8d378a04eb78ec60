import { modes, type Requirements } from "@bfsim/registry";

/** Every CPU has these instructions, in either mode. */
export const requires: Requirements = { features: [], mode: modes.any };

/** What tells an instruction's W form from its X form. */
export interface Width {
  readonly bits: 32 | 64;
  /** The letter of its registers' placeholders. */
  readonly R: "W" | "X";
  readonly sf: "0" | "1";
  /** What it keeps of a result's high half. */
  readonly highMask: 0 | -1;
}

export const W: Width = { bits: 32, R: "W", sf: "0", highMask: 0 };
export const X: Width = { bits: 64, R: "X", sf: "1", highMask: -1 };
export const widths: readonly Width[] = [W, X];

/** Six bits of an encoding that number a bit of a register. A W form has the top one clear. */
export function bitNumber({ bits }: Width, field: string): string {
  return bits === 64 ? `${field}:6` : `0 ${field}:5`;
}
