/** Allocations start on a cache line. */
const LINE_BYTES = 64;

/** The size, or the address, rounded up to whole cache lines. */
export function allocationSize(size: number): number {
  return Math.ceil(size / LINE_BYTES) * LINE_BYTES;
}

export interface Hole {
  readonly start: number;
  readonly end: number;
  /** Its place in its bin. */
  index: number;
}

/** How many holes that may be too small are tried before one that is surely large enough. */
const TRIES = 8;
const NO_HOLES: readonly Hole[] = [];

function roomIn({ start, end }: Hole): number {
  return Math.max(end - allocationSize(start), 0);
}

function binOf(size: number): number {
  return 32 - Math.clz32(size);
}

/** The ranges of an arena that were given back, found by either end or by size in constant time. */
export class Holes {
  readonly #byStart = new Map<number, Hole>();
  readonly #byEnd = new Map<number, Hole>();
  /** By the number of bits in their room. */
  readonly #bins: (Hole[] | undefined)[] = [];

  startingAt(address: number): Hole | undefined {
    return this.#byStart.get(address);
  }

  endingAt(address: number): Hole | undefined {
    return this.#byEnd.get(address);
  }

  /** One with room for `size` bytes from its first cache line. */
  fitting(size: number): Hole | undefined {
    for (let bin = binOf(size); bin < this.#bins.length; bin++) {
      const holes = this.#bins[bin] ?? NO_HOLES;
      for (let at = holes.length - 1; at >= Math.max(holes.length - TRIES, 0); at--)
        if (roomIn(holes[at]) >= size) return holes[at];
    }
    return undefined;
  }

  add(start: number, end: number): void {
    if (start === end) return;
    const hole = { start, end, index: 0 };
    hole.index = this.#binFor(hole).push(hole) - 1;
    this.#byStart.set(start, hole);
    this.#byEnd.set(end, hole);
  }

  remove(hole: Hole): void {
    const bin = this.#binFor(hole);
    const last = bin.pop() as Hole;
    if (last !== hole) {
      last.index = hole.index;
      bin[hole.index] = last;
    }
    this.#byStart.delete(hole.start);
    this.#byEnd.delete(hole.end);
  }

  #binFor(hole: Hole): Hole[] {
    const bin = binOf(roomIn(hole));
    this.#bins[bin] ??= [];
    return this.#bins[bin];
  }
}
