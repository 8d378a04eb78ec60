import type { Backing } from "./backing.js";
import { Fault } from "./errors.js";
import { fromHalves, highOf, lowOf } from "./halves.js";
import { hex } from "./hex.js";
import type { MappingList } from "./mapping-list.js";
import type { Mapping } from "./region.js";

/** What a port needs of its memory. */
interface PortMemory {
  readonly remaps: number;
  readonly mappings: MappingList;
  mappingAt(address: bigint): Mapping | undefined;
  read(address: bigint, size: number): Uint8Array;
  write(address: bigint, contents: ArrayBufferView): void;
}

/**
 * One instruction's way to memory. Addresses come as two 32-bit halves, so that no access allocates.
 * A port remembers the region that it last reached, which is nearly always the next one too.
 */
export class Port {
  readonly #backing: Backing;
  readonly #memory: PortMemory;
  readonly #access: "read" | "write";
  #remaps = -1;
  #low = 0;
  #high = 0;
  #size = 0;
  #storage = 0;

  /** @internal */
  constructor(backing: Backing, memory: PortMemory, access: "read" | "write") {
    this.#backing = backing;
    this.#memory = memory;
    this.#access = access;
  }

  /**
   * Where in `cpu.bytes` to read or write these bytes in place. Gives -1, and never faults, if that cannot
   * be done: use `read`, `check` and `write` then.
   */
  find(low: number, high: number, size: number): number {
    const offset = (low - this.#low) >>> 0;
    const known = this.#remaps === this.#memory.remaps && (high | 0) === this.#high;
    return known && offset <= this.#size - size ? this.#storage + offset : this.#search(low, high, size);
  }

  /** Faults unless all these bytes may be accessed. `lane` is for the message. */
  check(low: number, high: number, size: number, lane?: number): void {
    if (this.find(low, high, size) < 0) this.#check(fromHalves(low, high), size, lane);
  }

  /** Copies memory to `to` in `cpu.bytes`, or faults and copies nothing. */
  read(low: number, high: number, size: number, to: number, lane?: number): void {
    const { bytes } = this.#backing.arena;
    const from = this.find(low, high, size);
    if (from >= 0) {
      for (let byte = 0; byte < size; byte++) bytes[to + byte] = bytes[from + byte];
      return;
    }
    const address = fromHalves(low, high);
    this.#check(address, size, lane);
    bytes.set(this.#memory.read(address, size), to);
    this.#backing.observer?.memory?.({ access: "read", address, size });
  }

  /** Copies from `from` in `cpu.bytes` to memory, or faults and copies nothing. */
  write(low: number, high: number, size: number, from: number, lane?: number): void {
    const { bytes } = this.#backing.arena;
    const to = this.find(low, high, size);
    if (to >= 0) {
      for (let byte = 0; byte < size; byte++) bytes[to + byte] = bytes[from + byte];
      return;
    }
    const address = fromHalves(low, high);
    this.#check(address, size, lane);
    this.#memory.write(address, bytes.subarray(from, from + size));
    this.#backing.observer?.memory?.({ access: "write", address, size });
  }

  #search(low: number, high: number, size: number): number {
    if (this.#backing.observer?.memory) return -1;
    const address = fromHalves(low, high);
    const mapping = this.#memory.mappingAt(address);
    // A store to executable memory takes the slow way, which tells the processor.
    if (!mapping || (this.#access === "write" && mapping.region.permissions !== "rw")) return -1;
    // What is remembered must share the address's high half, so a region is cut at each multiple of 2³².
    const { region, end, storage } = mapping;
    const start = lowOf(region.address);
    this.#remaps = this.#memory.remaps;
    this.#high = high | 0;
    this.#low = highOf(region.address) === this.#high ? start : 0;
    this.#size = (highOf(end) === this.#high ? lowOf(end) >>> 0 : 2 ** 32) - (this.#low >>> 0);
    this.#storage = (storage + this.#low - start) >>> 0;
    const offset = (low - this.#low) >>> 0;
    return offset <= this.#size - size ? this.#storage + offset : -1;
  }

  #check(start: bigint, size: number, lane: number | undefined): void {
    for (let done = 0n; done < size; ) {
      const address = BigInt.asUintN(64, start + done);
      const mapping = this.#memory.mappingAt(address);
      if (!mapping || (this.#access === "write" && !mapping.region.permissions.includes("w"))) {
        const where = mapping ? `in ${describe(mapping)}, which is read-only` : nearest(this.#memory.mappings, address);
        const who = lane === undefined ? "" : `lane ${lane} `;
        throw new Fault("memory", `${who}cannot ${this.#access} ${hex(address)}: it is ${where}`, address);
      }
      done += mapping.end - address;
    }
  }
}

function describe({ region }: Mapping): string {
  return `${region.name} (${region.size} bytes at ${hex(region.address)})`;
}

function nearest(list: MappingList, address: bigint): string {
  const next = list.from(address);
  if (next && next.region.address <= address) return `in ${describe(next)}, which allows no access`;
  const mappings = [list.before(address), next].filter((mapping) => mapping !== undefined);
  if (mappings.length === 0) return "unmapped, as is all memory";
  const distance = ({ region, end }: Mapping): bigint =>
    address >= end ? address - end + 1n : region.address - address;
  const mapping = mappings.reduce((best, other) => (distance(other) < distance(best) ? other : best));
  const bytes = distance(mapping);
  const side = address >= mapping.end ? "past the end" : "before the start";
  return `${bytes} byte${bytes === 1n ? "" : "s"} ${side} of ${describe(mapping)}`;
}
