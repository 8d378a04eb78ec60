import type { LaneFormat } from "@bfsim/state";
import type { Example } from "./example.js";
import { SIZE_BYTES, type Size } from "./lanes.js";

/** A lane of `z3` or `za[12]`. */
export interface Lane {
  readonly register: string;
  readonly size: Size;
  readonly lane: number;
}

/** A value in memory. */
export interface MemoryElement {
  /** With `0x`. */
  readonly address: string;
  readonly format: LaneFormat;
}

export const ZA_LAYOUTS = ["tiles.s", "tiles.h", "tiles.d", "vectors.s", "vectors.h"] as const;
export const NOTATIONS = ["decimal", "hex", "colour"] as const;

/** How a run is being looked at. */
export interface Outlook {
  readonly za: (typeof ZA_LAYOUTS)[number];
  readonly notation: (typeof NOTATIONS)[number];
  readonly selection?: Lane;
  /** A selection in memory, in place of a lane. */
  readonly element?: MemoryElement;
  /** How many instructions have run. Absent for all of them. */
  readonly step?: number;
}

/** All that a link holds. */
export interface Scene {
  readonly example: Example;
  readonly outlook: Outlook;
}

/** The lanes of another size that share a byte with this one. */
export function lanesOverlapping({ size, lane }: Lane, other: Size): number[] {
  const ratio = SIZE_BYTES[size] / SIZE_BYTES[other];
  return Array.from({ length: Math.ceil(ratio) }, (_, part) => Math.floor(lane * ratio) + part);
}

export function nameOf({ register, size, lane }: Lane, za: Outlook["za"] = "vectors.h"): string {
  if (!register.startsWith("za") || za.startsWith("vectors")) return `${register}.${size}[${lane}]`;
  const vector = Number(register.slice(3, -1));
  return `za${vector % SIZE_BYTES[size]}.${size}[${Math.floor(vector / SIZE_BYTES[size])}][${lane}]`;
}
