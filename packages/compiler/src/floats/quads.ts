// Between lanes that lie one after another and lanes at the tops of 32-bit words.
import type { Expression } from "@bfsim/behaviour";
import { evenLanes, interleave, oddLanes, type Quad, quad } from "@bfsim/simd";
import { assemble, type Byte, bytesOfVector, ZERO } from "../lowering/bytes.js";
import type { LaneSet } from "../lowering/lane-set.js";
import type { Lowering } from "../lowering/lowering.js";

/** The top `size` bytes of each lane of an expression's quads. */
export function bytesOfQuads(lowering: Lowering, expression: Expression, lanes: LaneSet, size: number): Byte[] {
  if (size === 2 && lanes.length === 8) {
    const [even, odd] = [0, 1].map((first) =>
      lowering.quad(expression, lanes.at([0, 2, 4, 6].map((at) => first + at))),
    );
    return bytesOfVector(interleave(even, odd));
  }
  return lanes.split(4).flatMap((four) => {
    const { top, bits } = lowering.quad(expression, four);
    return four.lanes.flatMap((_, place) => bytesOfVector(size === 4 ? bits : top, size, 4 * place + 4 - size));
  });
}

/** Moves lanes to the tops of 32-bit lanes, above zeros. */
export function placed(bytes: readonly Byte[], size: number): Quad {
  const sources = new Set(bytes.flatMap((byte) => (byte && byte !== ZERO ? byte.vector : [])));
  const [vector] = sources;
  const isOfOneVector = size === 2 && sources.size === 1;
  if (isOfOneVector && bytes.length === 8 && !bytes.includes(ZERO)) {
    const isAt = (first: number): boolean => bytes.every((byte, at) => byte?.at === first + 2 * (at & ~1) + (at & 1));
    if (isAt(0)) return evenLanes(vector);
    if (isAt(2)) return oddLanes(vector);
  }
  const spread = Array.from({ length: 16 }, (_, at) => {
    const byte = (at & 3) - 4 + size;
    return (byte >= 0 && bytes[(at >> 2) * size + byte]) || ZERO;
  });
  return quad(assemble(spread), isOfOneVector && bytes.length > 2 ? [{ vector, laneBits: 16 }] : undefined);
}
