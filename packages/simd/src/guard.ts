import { anyTrue, i16x8, i32x4, int, type Node, pinning, splat, v128 } from "@bfsim/wasm";
import type { Origin, Quad } from "./quad.js";

/** Magnitudes as BFloat16 patterns: zero, or from `least` to `greatest`. */
export interface Range {
  readonly least: number;
  readonly greatest: number;
}

/** Says no for a vector that is already known to be in the range. */
export type MustCheck = (origin: Origin, range: Range) => boolean;

/** Collects the ranges that operands must be in for the ordinary arithmetic to be right. */
export class Guard {
  readonly #required = new Map<Range, Map<Node, Origin>>();

  require({ origins }: Quad, range: Range): void {
    const vectors = this.#required.get(range) ?? new Map();
    for (const origin of origins) vectors.set(origin.vector, origin);
    this.#required.set(range, vectors);
  }

  /** 1 if some lane is out of its range, else 0. */
  isHard(mustCheck: MustCheck = () => true): Node {
    const excesses = [...this.#required].flatMap(([range, origins]) =>
      [16, 32].flatMap((laneBits) => {
        const vectors = [...origins.values()]
          .filter((origin) => origin.laneBits === laneBits && mustCheck(origin, range))
          .map(({ vector }) => vector);
        return vectors.length > 0 ? excess(vectors, laneBits, range) : [];
      }),
    );
    return excesses.length > 0 ? anyTrue(combine(excesses, v128.or)) : int(0);
  }
}

/** Folds what a loop does not change first, so that this part can be computed before the loop. */
export function combine(vectors: readonly Node[], operator: (a: Node, b: Node) => Node): Node {
  const fold = (items: readonly Node[]): Node =>
    items.length === 1
      ? items[0]
      : operator(fold(items.slice(0, items.length >> 1)), fold(items.slice(items.length >> 1)));
  const groups = [vectors.filter((vector) => !vector.varies), vectors.filter((vector) => vector.varies)];
  return fold(groups.filter((group) => group.length > 0).map(fold));
}

/** As many vectors as fit in x64's registers together with what is made of them. */
const BATCH = 4;

/** A vector that is zero only if every lane is in the range. */
function excess(vectors: readonly Node[], laneBits: number, { least, greatest }: Range): Node {
  const lanes = laneBits === 16 ? i16x8 : i32x4;
  let [highest, lowest]: Node[][] = [[], []];
  // What a loop does not change comes first, in batches of its own, so that it can be computed before the loop.
  for (const group of [vectors.filter((vector) => !vector.varies), vectors.filter((vector) => vector.varies)]) {
    for (let first = 0; first < group.length; first += BATCH) {
      if (highest.length > 0) highest = [pinning(highest[0], least > 0 ? [...highest, ...lowest] : highest)];
      // Doubling drops the sign. Taking one off then makes zero the greatest value rather than the least.
      const doubled = group.slice(first, first + BATCH).map((vector) => lanes.add(vector, vector));
      const lowered = doubled.map((vector) => lanes.add(vector, splat(-1)));
      highest = [combine([...highest, combine(doubled, lanes.maxUnsigned)], lanes.maxUnsigned)];
      lowest = [combine([...lowest, combine(lowered, lanes.minUnsigned)], lanes.minUnsigned)];
    }
  }
  const bound = (top: number, low: number): Node => splat((top << 16) | (laneBits === 16 ? top : low));
  // A NaN differs from infinity, and a subnormal from a normal, in any bit, so 32-bit lanes are compared whole.
  const over = (a: Node, b: Node): Node =>
    laneBits === 16 ? i16x8.subSaturating(a, b) : v128.xor(i32x4.maxUnsigned(a, b), b);
  const above = over(highest[0], bound(2 * greatest, 0));
  const outside = least > 0 ? v128.or(above, over(bound(2 * least - 1, 0xffff), lowest[0])) : above;
  return pinning(outside, [outside]);
}
