import type { Mapping } from "./region.js";

/** A run that grows past this is cut in two, so that no change moves more than this many entries. */
const LONGEST_RUN = 512;

/** Mappings that do not overlap, in order of address. An empty one comes before another at its address. */
export class MappingList {
  /** None is empty. */
  readonly #runs: Mapping[][] = [];
  /** Where the last search ended: the number of a run, and an index in it. The next one often ends there too. */
  #run = 0;
  #index = 0;

  all(): Mapping[] {
    return this.#runs.flat();
  }

  /** The first that ends past an address: the one that holds it, or else the next. */
  from(address: bigint): Mapping | undefined {
    const run = this.#seek(address);
    return run && this.#index < run.length ? run[this.#index] : undefined;
  }

  /** The last that ends at or before an address. */
  before(address: bigint): Mapping | undefined {
    return this.#seek(address)?.[this.#index - 1] ?? this.#runs[this.#run - 1]?.at(-1);
  }

  /** Those that end past `start` and begin before `end`. */
  within(start: bigint, end: bigint): Mapping[] {
    const found: Mapping[] = [];
    this.#seek(start);
    for (let at = this.#run, index = this.#index; at < this.#runs.length; at++, index = 0) {
      for (const run = this.#runs[at]; index < run.length; index++) {
        if (run[index].region.address >= end) return found;
        found.push(run[index]);
      }
    }
    return found;
  }

  add(mapping: Mapping): void {
    const run = this.#seek(mapping.region.address);
    if (!run) {
      this.#runs.push([mapping]);
      return;
    }
    // `splice` is slow even where it moves nothing.
    for (let index = run.push(mapping) - 1; index > this.#index; index--) run[index] = run[index - 1];
    run[this.#index] = mapping;
    if (run.length > LONGEST_RUN) this.#runs.splice(this.#run + 1, 0, run.splice(LONGEST_RUN / 2));
  }

  remove(mapping: Mapping): void {
    const { address, size } = mapping.region;
    this.#seek(size > 0 ? address : address - 1n);
    for (let at = this.#run, first = this.#index; ; at++, first = 0) {
      const run = this.#runs[at];
      const index = run.indexOf(mapping, first);
      if (index < 0) continue;
      for (let later = index + 1; later < run.length; later++) run[later - 1] = run[later];
      run.pop();
      if (run.length === 0) this.#runs.splice(at, 1);
      return;
    }
  }

  /** Finds the first that ends past an address, or else the end of the last run, and gives that run. */
  #seek(address: bigint): Mapping[] | undefined {
    const runs = this.#runs;
    if (runs.length === 0) {
      this.#run = 0;
      return undefined;
    }
    const last = this.#run < runs.length ? runs[this.#run] : NONE;
    const index = this.#index;
    if (index > 0 && index <= last.length && last[index - 1].end <= address) {
      if (index < last.length ? address < last[index].end : this.#run === runs.length - 1) return last;
    }
    this.#run = runFrom(runs, address);
    this.#index = indexFrom(runs[this.#run], address);
    return runs[this.#run];
  }
}

const NONE: Mapping[] = [];

/** The first run that ends past an address, or else the last. */
function runFrom(runs: readonly Mapping[][], address: bigint): number {
  let low = 0;
  for (let high = runs.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    const run = runs[middle];
    if (run[run.length - 1].end <= address) low = middle + 1;
    else high = middle;
  }
  return low;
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
