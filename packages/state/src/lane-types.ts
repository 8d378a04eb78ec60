import { BFLOAT16, BINARY16, BINARY32, BINARY64, type Format } from "@bfsim/bfloat16/softfloat";

export const ELEMENT_BYTES = { b: 1, h: 2, s: 4, d: 8 };
export type ElementSize = keyof typeof ELEMENT_BYTES;

/** What the suffix of a name such as `z1.h` or `z1.i32` says of the lanes. */
export interface LaneType {
  readonly size: ElementSize;
  /** A floating-point format, or a kind of integer. One that wraps is unsigned, and may be written as negative. */
  readonly holds: Format | "signed" | "unsigned" | "wrapping";
}

export const LANE_TYPES: ReadonlyMap<string, LaneType> = new Map<string, LaneType>([
  ["b", { size: "b", holds: "wrapping" }],
  ["h", { size: "h", holds: BFLOAT16 }],
  ["s", { size: "s", holds: BINARY32 }],
  ["d", { size: "d", holds: "wrapping" }],
  ["bf16", { size: "h", holds: BFLOAT16 }],
  ["f16", { size: "h", holds: BINARY16 }],
  ["f32", { size: "s", holds: BINARY32 }],
  ["f64", { size: "d", holds: BINARY64 }],
  ...(["b", "h", "s", "d"] as const).flatMap((size): [string, LaneType][] => [
    [`i${8 * ELEMENT_BYTES[size]}`, { size, holds: "signed" }],
    [`u${8 * ELEMENT_BYTES[size]}`, { size, holds: "unsigned" }],
  ]),
]);
