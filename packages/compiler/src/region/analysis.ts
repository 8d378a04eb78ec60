// What is worked out over a region's blocks before its code is written.
import type { BasedAccess } from "../traits.js";
import { generalIndex } from "../traits.js";
import { FlagsKind } from "../workspace-layout.js";
import { type Block, callsOut, type Vertex } from "./graph.js";

/** In place of a `FlagsKind`, where it differs between the ways to a block. */
export const UNKNOWN_FLAGS = -1;

/** How NZCV is held at the start of each block. */
export function flagsKinds(order: readonly Block[], entrances: readonly Block[]): Map<Block, number> {
  const kinds = new Map(entrances.map((block) => [block, UNKNOWN_FLAGS]));
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const block of order) {
      const first = kinds.get(block);
      if (first === undefined) continue;
      const last = block.vertices.at(-1) as Vertex;
      const after = block.vertices.reduce((kind, { traits }) => traits.flagsKind ?? kind, first);
      for (const next of block.successors) {
        const arriving = callsOut(last) && next.vertices[0] === last.next ? UNKNOWN_FLAGS : after;
        const joined = (kinds.get(next) ?? arriving) === arriving ? arriving : UNKNOWN_FLAGS;
        hasChanged ||= joined !== kinds.get(next);
        kinds.set(next, joined);
      }
    }
  }
  return kinds;
}

export function isDeferred(kind: number | undefined): boolean {
  return kind !== undefined && kind > FlagsKind.settled;
}

/** The most instructions that can run from the start of each block before the budget is checked again. */
export function longestRuns(order: readonly Block[], checkpoints: readonly Block[]): Map<Block, number> {
  const runs = new Map<Block, number>();
  for (const block of order.toReversed()) {
    const onward = block.successors.map((next) => (checkpoints.includes(next) ? 0 : (runs.get(next) as number)));
    runs.set(block, block.vertices.length + Math.max(0, ...onward));
  }
  return runs;
}

/** Accesses from one value of a register, which are checked together at the first of them. */
export interface AccessGroup {
  readonly first: Vertex;
  /** Each one's distance from the value that the register has at the first. */
  readonly offsets: Map<Vertex, number>;
  start: number;
  end: number;
  hasStore: boolean;
}

/** A translation reaches this far past its own span. */
const WIDEST_GROUP = 2048;

export function groupAccesses({ vertices }: Block): Map<Vertex, AccessGroup> {
  const open = new Map<number, { readonly group: AccessGroup; moved: number }>();
  const groups: AccessGroup[] = [];
  const join = (vertex: Vertex, { base, offset, size, isStore }: BasedAccess): void => {
    let state = open.get(base);
    const [start, end] = [(state?.moved ?? 0) + offset, (state?.moved ?? 0) + offset + size];
    if (!state || Math.max(end, state.group.end) - Math.min(start, state.group.start) > WIDEST_GROUP) {
      state = {
        group: { first: vertex, offsets: new Map(), start: offset, end: offset + size, hasStore: false },
        moved: 0,
      };
      open.set(base, state);
      groups.push(state.group);
    }
    const { group, moved } = state;
    group.offsets.set(vertex, moved + offset);
    group.start = Math.min(group.start, moved + offset);
    group.end = Math.max(group.end, moved + offset + size);
    group.hasStore ||= isStore;
  };
  for (const vertex of vertices) {
    const { based, isLong, hasConditionalAccess, written, increments } = vertex.traits;
    if (based && !isLong && !hasConditionalAccess) join(vertex, based);
    for (const [base, state] of open) {
      if (((written >> BigInt(generalIndex(base))) & 1n) === 0n) continue;
      if (increments.has(base)) state.moved += increments.get(base) as number;
      else open.delete(base);
    }
  }
  const shared = groups.filter(({ offsets }) => offsets.size > 1);
  return new Map(shared.flatMap((group) => Array.from(group.offsets.keys(), (vertex) => [vertex, group] as const)));
}
