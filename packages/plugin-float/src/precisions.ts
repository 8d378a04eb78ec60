import type { FloatType } from "@bfsim/behaviour";
import { modes, type Requirements } from "@bfsim/registry";

export interface Precision {
  readonly type: FloatType;
  /** The letter of its registers. */
  readonly letter: "H" | "S" | "D";
  readonly ftype: string;
  readonly requires: Requirements;
}

export function needing(...features: string[]): Requirements {
  return { features, mode: modes.any };
}

export const HALF: Precision = { type: "f16", letter: "H", ftype: "11", requires: needing("fp16") };
export const SINGLE: Precision = { type: "f32", letter: "S", ftype: "00", requires: needing() };
export const DOUBLE: Precision = { type: "f64", letter: "D", ftype: "01", requires: needing() };

export const PRECISIONS: readonly Precision[] = [HALF, SINGLE, DOUBLE];

/** The registers with these names, such as "dnm", as they are written. */
export function registers({ letter }: Precision, names: string): string {
  return Array.from(names, (name) => `<${letter}${name}>`).join(", ");
}
