import { type Node, shift32, shuffle, splat, v128 } from "@bfsim/wasm";

export const SIGN = 0x8000_0000;

export type Rounding = "nearest-even" | "toward-positive" | "toward-negative" | "toward-zero" | "odd";

/** A vector of 16-bit or 32-bit floating-point lanes. */
export interface Origin {
  readonly vector: Node;
  readonly laneBits: 16 | 32;
}

/** Four lanes as binary32. A narrower value stands at the top of its lane, above zeros. */
export interface Quad {
  readonly bits: Node;
  /** Equal to `bits` in each lane's top 16 bits, and cheaper to get. */
  readonly top: Node;
  /** Vectors among whose lanes are all these magnitudes. One check of eight lanes thus serves two quads. */
  readonly origins: readonly Origin[];
  /** Set where it is known to be a fit term of a sum, without a check. */
  readonly isTerm?: boolean;
}

export function quad(bits: Node, origins: readonly Origin[] = [{ vector: bits, laneBits: 32 }]): Quad {
  return { bits, top: bits, origins };
}

/** Lanes 0, 2, 4 and 6 of eight BFloat16 values. */
export function evenLanes(vector: Node): Quad {
  return quad(shift32.left(vector, 16), [{ vector, laneBits: 16 }]);
}

export function oddLanes(vector: Node): Quad {
  return quad(v128.and(vector, splat(0xffff_0000)), [{ vector, laneBits: 16 }]);
}

/** Undoes `evenLanes` and `oddLanes`. */
export function interleave(even: Quad, odd: Quad): Node {
  return shuffle(shift32.right(even.top, 16), odd.top, [0, 9, 2, 11, 4, 13, 6, 15]);
}
