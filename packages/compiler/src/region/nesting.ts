// WebAssembly has only nested loops and forward branches, so the blocks are put in a weak topological order (Bourdoncle's).
import type { Block } from "./graph.js";

/** Its first part is its header, and every branch within it goes forward or to the header of a loop. */
export interface Loop {
  readonly header: Block;
  readonly parts: readonly Part[];
}

export type Part = Block | Loop;

/** Tarjan's strongly connected components, in topological order, each of which is ordered in turn without its header. */
export function nest(blocks: readonly Block[], starts: readonly Block[] = blocks): Part[] {
  const members = new Set(blocks);
  const found = new Map<Block, number>();
  const stack: Block[] = [];
  const parts: Part[] = [];
  const visit = (block: Block): number => {
    const number = found.size;
    let lowest = number;
    found.set(block, number);
    const height = stack.push(block) - 1;
    // The last to be visited comes first in the order, and that should be the block that is fallen through to.
    for (const next of block.successors.toReversed()) {
      if (members.has(next)) lowest = Math.min(lowest, found.get(next) ?? visit(next));
    }
    if (lowest < number) return lowest;
    const component = stack.splice(height);
    for (const member of component) found.set(member, Number.POSITIVE_INFINITY);
    const [, ...rest] = component;
    const isLoop = rest.length > 0 || block.successors.includes(block);
    const inner = block.successors.toReversed().filter((next) => rest.includes(next));
    parts.push(isLoop ? { header: block, parts: [block, ...nest(rest, inner)] } : block);
    return Number.POSITIVE_INFINITY;
  };
  for (const start of starts) if (!found.has(start)) visit(start);
  return parts.reverse();
}

export function flatten(parts: readonly Part[]): Block[] {
  return parts.flatMap((part) => ("parts" in part ? flatten(part.parts) : part));
}

/** For each block, the loops that it is in, from the outermost. */
export function loopsAround(
  parts: readonly Part[],
  outer: readonly Loop[] = [],
  found = new Map<Block, readonly Loop[]>(),
) {
  for (const part of parts) {
    if ("parts" in part) loopsAround(part.parts, [...outer, part], found);
    else found.set(part, outer);
  }
  return found;
}
