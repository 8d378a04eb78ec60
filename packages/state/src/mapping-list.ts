import type { Mapping } from "./region.js";

/** A run that grows past this is cut in two, so that no change moves more than this many entries. */
const LONGEST_RUN = 512;

/** Mappings that do not overlap, in order of address. An empty one comes before another at its address. */
export class MappingList {
  /** None is empty. */
  readonly #runs: Mapping[][] = [];

  all(): Mapping[] {
    return ([] as Mapping[]).concat(...this.#runs);
  }

  /** The first that ends past an address: the one that holds it, or else the next. */
  from(address: bigint): Mapping | undefined {
    const run = this.#runs[this.#runFrom(address)];
    return run?.[indexFrom(run, address)];
  }

  /** The last that ends at or before an address. */
  before(address: bigint): Mapping | undefined {
    const at = this.#runFrom(address);
    const run = this.#runs[at];
    return run?.[indexFrom(run, address) - 1] ?? this.#runs[at - 1]?.at(-1);
  }

  /** Those that end past `start` and begin before `end`. */
  within(start: bigint, end: bigint): Mapping[] {
    const found: Mapping[] = [];
    for (let at = this.#runFrom(start); at < this.#runs.length; at++) {
      const run = this.#runs[at];
      for (let index = indexFrom(run, start); index < run.length; index++) {
        if (run[index].region.address >= end) return found;
        found.push(run[index]);
      }
    }
    return found;
  }

  add(mapping: Mapping): void {
    const { address } = mapping.region;
    const at = this.#runFrom(address);
    const run = this.#runs[at];
    if (!run) this.#runs.push([mapping]);
    else {
      run.splice(indexFrom(run, address), 0, mapping);
      if (run.length > LONGEST_RUN) this.#runs.splice(at + 1, 0, run.splice(LONGEST_RUN / 2));
    }
  }

  remove(mapping: Mapping): void {
    const last = mapping.end - 1n;
    for (let at = this.#runFrom(last); ; at++) {
      const run = this.#runs[at];
      const index = run.indexOf(mapping, indexFrom(run, last));
      if (index < 0) continue;
      run.splice(index, 1);
      if (run.length === 0) this.#runs.splice(at, 1);
      return;
    }
  }

  /** The first run that ends past an address, or else the last. */
  #runFrom(address: bigint): number {
    let low = 0;
    for (let high = this.#runs.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      const run = this.#runs[middle];
      if (run[run.length - 1].end <= address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function indexFrom(run: readonly Mapping[], address: bigint): number {
  let low = 0;
  for (let high = run.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (run[middle].end <= address) low = middle + 1;
    else high = middle;
  }
  return low;
}
