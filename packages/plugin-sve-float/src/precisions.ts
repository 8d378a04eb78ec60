import { bytesOf, type FloatType, type Size } from "@bfsim/behaviour";

export interface Precision {
  readonly type: FloatType;
  /** The suffix of its registers. */
  readonly T: "h" | "s" | "d";
  readonly size: string;
}

export const PRECISIONS: readonly Precision[] = [
  { type: "f16", T: "h", size: "01" },
  { type: "f32", T: "s", size: "10" },
  { type: "f64", T: "d", size: "11" },
];

export function suffixOf(size: Size): string {
  return "bhsd"[Math.log2(bytesOf(size))];
}
