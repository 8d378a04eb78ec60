import { Fault } from "@bfsim/state";
import type { Context } from "../context.js";
import type { Expression, Lanes } from "../nodes.js";
import { bytesOf, type Type } from "../types.js";
import { add, mul } from "./arithmetic.js";
import { and } from "./logic.js";
import { changed, lanesOf, x } from "./registers.js";

type Lengths = Pick<Context, "streamingBytes">;

function inZa({ streamingBytes }: Lengths, vector: number, type: Type, displacement?: Expression): Lanes {
  return lanesOf("za", vector, type, bytesOf(type), streamingBytes / bytesOf(type), displacement);
}

/**
 * A ZA tile. An assignment to it runs for each of its rows, with its columns for lanes. Tiles of one size interleave:
 * row r of tile t is vector t + r × the bytes of an element.
 */
export function tile(context: Lengths, number: number, type: Type): Lanes {
  const { streamingBytes } = context;
  return changed(inZa(context, number, type), { rows: streamingBytes / bytesOf(type), rowStep: streamingBytes });
}

/**
 * In an assignment to a tile, gives lane r of a register to every column of row r. The lanes must be evenly spaced in
 * their register.
 */
export function perRow(lanes: Lanes): Lanes {
  const first = lanes.element(0);
  return changed(lanes, { element: () => first, rowStep: lanes.element(1) - first });
}

export interface VectorSelection {
  /** The number of the W register that selects. */
  readonly selector: number;
  readonly offset: number;
  /** The number of equal parts that ZA is cut into: 1, 2 for `vgx2`, or 4 for `vgx4`. */
  readonly groups?: number;
  /** The consecutive vectors in each part: 1, 2 or 4. */
  readonly span?: number;
}

/** The vectors of `za[selector, offset, vgx…]` in order: `span` of them from each part of ZA. */
export function zaVectors(context: Lengths, type: Type, selection: VectorSelection): Lanes[] {
  const { selector, offset, groups = 1, span = 1 } = selection;
  const stride = context.streamingBytes / groups;
  const displacement = mul(and(add(x(selector, "u32"), offset), stride - span), context.streamingBytes);
  const vectors: Lanes[] = [];
  for (let group = 0; group < groups; group++) {
    for (let member = 0; member < span; member++)
      vectors.push(inZa(context, group * stride + member, type, displacement));
  }
  return vectors;
}

export interface SliceSelection {
  readonly tile: number;
  readonly vertical: boolean;
  /** The number of the W register that selects. */
  readonly selector: number;
  readonly offset: number;
  /** 1, 2 or 4 consecutive slices. */
  readonly count?: number;
}

/** The rows or columns of a tile that `za0h.s[selector, offset]` and the like select. */
export function tileSlices(context: Lengths, type: Type, selection: SliceSelection): Lanes[] {
  const { tile: number, vertical, selector, offset, count = 1 } = selection;
  const { streamingBytes } = context;
  const size = bytesOf(type);
  if (count * size > streamingBytes) {
    throw new Fault("undefined", `needs a streaming vector length of at least ${8 * count * size} bits`);
  }
  const first = and(add(and(x(selector, "u32"), -count), offset), streamingBytes / size - 1);
  const displacement = mul(first, vertical ? size : size * streamingBytes);
  return Array.from({ length: count }, (_, member) =>
    vertical
      ? changed(inZa(context, number, type, displacement), { element: (row) => row * streamingBytes + member })
      : inZa(context, number + member * size, type, displacement),
  );
}
