import { allocationSize, arenaFor } from "./arena.js";
import type { Cpu } from "./cpu.js";
import { InputError } from "./errors.js";
import { Port } from "./port.js";

/** The most that one state may have mapped at a time, in bytes. */
export const MEMORY_LIMIT = 2 ** 30;

export type Permissions = "r" | "rw" | "rx" | "rwx";

export interface Region {
  readonly address: bigint;
  readonly size: number;
  readonly permissions: Permissions;
  /** What faults call it. */
  readonly name: string;
}

export interface RegionOptions {
  readonly address: bigint;
  /** Copied in. Read results back with `read`. */
  readonly contents?: ArrayBufferView;
  /** By default, that of the contents. Bytes past them are zero. */
  readonly size?: number;
  /** By default `rw`. */
  readonly permissions?: Permissions;
  readonly name?: string;
}

/** A region, and where in the arena its bytes are. */
export interface Mapping {
  readonly region: Region;
  readonly end: bigint;
  storage: number;
}

export function hex(value: bigint | number): string {
  return `0x${value.toString(16)}`;
}

/** A 64-bit address space of regions, which are exact to the byte. */
export class Memory {
  /** For the processor: counts the changes to executable memory. */
  codeChanges = 0;
  /** @internal Counts the changes that outdate what a port remembers. */
  remaps = 0;
  /** @internal In order of address. */
  readonly mappings: Mapping[] = [];
  readonly #cpu: Cpu;

  /** @internal */
  constructor(cpu: Cpu) {
    this.#cpu = cpu;
  }

  get regions(): Region[] {
    return this.mappings.map((mapping) => mapping.region);
  }

  map({ address, contents, size = contents?.byteLength ?? 0, permissions = "rw", name }: RegionOptions): Region {
    if (typeof address !== "bigint") throw new InputError(`a region's address must be a bigint, not ${address}`);
    const region = Object.freeze({ address, size, permissions, name: name ?? `mem[${hex(address)}]` });
    this.#checkFree(region, contents?.byteLength ?? 0);
    const storageSize = allocationSize(size);
    if (!this.#cpu.arena.fits(storageSize)) this.#move(storageSize);
    const mapping = { region, end: address + BigInt(size), storage: this.#cpu.arena.allocate(storageSize) };
    if (contents) this.#cpu.bytes.set(asBytes(contents), mapping.storage);
    this.mappings.splice(this.#countUpTo(address), 0, mapping);
    this.#remapped(region);
    return region;
  }

  unmap(region: Region): void {
    const index = this.mappings.findIndex((mapping) => mapping.region === region);
    if (index < 0) throw new InputError(`${region.name} is not mapped`);
    const [{ storage }] = this.mappings.splice(index, 1);
    this.#cpu.arena.release(storage, allocationSize(region.size));
    this.#remapped(region);
  }

  /** The region that holds an address. */
  regionAt(address: bigint): Region | undefined {
    return this.mappingAt(address)?.region;
  }

  /** A copy of mapped bytes, whatever their permissions. */
  read(address: bigint, size: number): Uint8Array {
    const pieces = this.#pieces(address, size);
    const bytes = new Uint8Array(size);
    for (const { from, to, done } of pieces) bytes.set(this.#cpu.bytes.subarray(from, to), done);
    return bytes;
  }

  /** Writes mapped bytes, whatever their permissions. */
  write(address: bigint, contents: ArrayBufferView): void {
    const bytes = asBytes(contents);
    for (const { from, to, done, region } of this.#pieces(address, bytes.length)) {
      this.#cpu.bytes.set(bytes.subarray(done, done + to - from), from);
      if (region.permissions.includes("x")) this.codeChanges++;
    }
  }

  /** The way to memory for one instruction, to be made in its `bind`. */
  port(access: "read" | "write"): Port {
    return new Port(this.#cpu, access);
  }

  /** @internal */
  mappingAt(address: bigint): Mapping | undefined {
    const mapping = this.mappings[this.#countUpTo(address) - 1];
    return mapping && address < mapping.end ? mapping : undefined;
  }

  #countUpTo(address: bigint): number {
    let [low, high] = [0, this.mappings.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.mappings[middle].region.address <= address) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #pieces(start: bigint, size: number): { from: number; to: number; done: number; region: Region }[] {
    const pieces = [];
    for (let done = 0; done < size; ) {
      const address = BigInt.asUintN(64, start + BigInt(done));
      const mapping = this.mappingAt(address);
      if (!mapping) throw new InputError(`nothing is mapped at ${hex(address)}`);
      const from = mapping.storage + Number(address - mapping.region.address);
      const length = Math.min(size - done, Number(mapping.end - address));
      pieces.push({ from, to: from + length, done, region: mapping.region });
      done += length;
    }
    return pieces;
  }

  #checkFree({ address, size, permissions, name }: Region, contentsSize: number): void {
    const refuse = (why: string): never => {
      throw new InputError(`cannot map ${name}: ${why}`);
    };
    if (!/^rw?x?$/.test(permissions)) refuse(`permissions are r, rw, rx or rwx, not "${permissions}"`);
    const total = this.mappings.reduce((sum, { region }) => sum + region.size, size);
    if (total > MEMORY_LIMIT) refuse(`its ${size} bytes would take memory past the limit of 1 GiB`);
    if (!Number.isInteger(size) || size < contentsSize) refuse(`a size of ${size} cannot hold ${contentsSize} bytes`);
    const end = address + BigInt(size);
    if (address < 0n || end > 2n ** 64n) refuse("it lies outside the 64-bit address space");
    const other = this.mappings.find((mapping) => mapping.region.address < end && address < mapping.end);
    if (other) refuse(`it overlaps ${other.region.name}, ${hex(other.region.address)} to ${hex(other.end - 1n)}`);
  }

  #remapped(region: Region): void {
    this.remaps++;
    if (region.permissions.includes("x")) this.codeChanges++;
  }

  /** Registers and regions must share an arena for a kernel to copy between them, so they all move together. */
  #move(room: number): void {
    const cpu = this.#cpu;
    const { bytes } = cpu;
    const sizes = this.mappings.map(({ region }) => allocationSize(region.size));
    const arena = arenaFor(sizes.reduce((sum, size) => sum + size, cpu.layout.size + room));
    const moved = (from: number, size: number): number => {
      const to = arena.allocate(size);
      arena.bytes.set(bytes.subarray(from, from + size), to);
      return to;
    };
    cpu.base = moved(cpu.base, cpu.layout.size);
    for (const [index, mapping] of this.mappings.entries()) mapping.storage = moved(mapping.storage, sizes[index]);
    cpu.arena = arena;
    cpu.moves++;
  }
}

function asBytes(contents: ArrayBufferView): Uint8Array {
  return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
}
