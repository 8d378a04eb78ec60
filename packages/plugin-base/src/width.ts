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
