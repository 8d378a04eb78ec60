import { allocationSize } from "./arena.js";
import type { Backing } from "./backing.js";
import { InputError } from "./errors.js";
import { hex } from "./hex.js";
import { Interruption } from "./interruption.js";
import { MappingList } from "./mapping-list.js";
import { Port } from "./port.js";
import { type Mapping, mappingOf, type Permissions, type Region, type RegionOptions, storedSize } from "./region.js";
import { Storage } from "./storage.js";

export type { Permissions, Region, RegionOptions };

/** The most that one state may have mapped at a time, in bytes, until its memory's `limit` is set. */
export const MEMORY_LIMIT = 2 ** 30;
/** Leaves a quarter of what WebAssembly can address for registers, padding and room to grow. */
const HIGHEST_LIMIT = 3 * 2 ** 30;

const END_OF_ADDRESSES = 2n ** 64n;
const PERMISSIONS: readonly string[] = ["rw", "r", "rx", "rwx", "none"];

interface Piece {
  readonly mapping: Mapping;
  /** Where it starts in the mapping, and in the whole range. */
  readonly offset: number;
  readonly done: number;
  readonly length: number;
}

/**
 * A 64-bit address space of regions, which are exact to the byte. A `Region` never changes: whatever cuts, joins or
 * alters one puts new ones in its place.
 */
export class Memory {
  /** For the processor: counts the changes to executable memory. */
  codeChanges = 0;
  /**
   * @internal Called after a range is unmapped, gets other storage or changes permissions, and after
   * executable bytes are written or mapped. `isCode` tells whether it was or is executable, and `isWhole` that it was a
   * whole region. A move of the whole state shows only in `moves`, and may come just before a call.
   */
  onChange: ((start: bigint, end: bigint, isCode: boolean, isWhole: boolean) => void) | undefined;
  /** @internal Called after a region is mapped. */
  onMap: ((mapping: Omit<Mapping, "capacity">) => void) | undefined;
  /** @internal Counts the changes that outdate what a port remembers. */
  remaps = 0;
  /** @internal */
  readonly mappings = new MappingList();
  /** @internal */
  readonly storage: Storage;
  readonly #backing: Backing;
  #limit = MEMORY_LIMIT;
  #stored = 0;

  /** @internal */
  constructor(backing: Backing) {
    this.#backing = backing;
    this.storage = new Storage(backing, this.mappings, () => this.remaps++);
  }

  /** The most bytes that may be mapped at a time, up to 3 GiB. Regions that are only reserved do not count. */
  get limit(): number {
    return this.#limit;
  }

  set limit(bytes: number) {
    if (!Number.isInteger(bytes) || bytes < 0 || bytes > HIGHEST_LIMIT) {
      throw new InputError(`the memory limit is a whole number of bytes up to 3 GiB, not ${bytes}`);
    }
    this.#limit = bytes;
  }

  get regions(): Region[] {
    return this.mappings.all().map((mapping) => mapping.region);
  }

  /** The region that holds an address. */
  regionAt(address: bigint): Region | undefined {
    return this.#holding(address)?.region;
  }

  /** The regions that overlap a range, in order. */
  regionsIn(address: bigint, size: number): Region[] {
    return this.mappings.within(address, address + BigInt(size)).map((mapping) => mapping.region);
  }

  map({ address, contents, size = contents?.byteLength ?? 0, permissions = "rw", name }: RegionOptions): Region {
    if (typeof address !== "bigint") throw new InputError(`a region's address must be a bigint, not ${address}`);
    const region = { address, size, permissions, name: name ?? `mem[${hex(address)}]` };
    const action = `map ${region.name}`;
    const isOnlyReserved = permissions === "none" && !contents?.byteLength;
    checkPermissions(action, permissions);
    if (!isOnlyReserved) this.#checkLimit(action, size);
    checkSize(action, size, contents?.byteLength);
    this.#checkFree(action, address, size);
    const capacity = isOnlyReserved ? 0 : allocationSize(size);
    // The contents may be a view of the arena, which growing would empty.
    const bytes = contents && this.#detached(contents);
    const mapping = mappingOf(region, this.storage.allocate(capacity), capacity);
    if (bytes) this.#backing.arena.bytes.set(bytes, mapping.storage);
    this.#add(mapping);
    if (isCode(region)) this.#changed(address, mapping.end, true);
    this.onMap?.(mapping);
    return mapping.region;
  }

  unmap(region: Region): void {
    this.#drop(this.#mappingFor(region), true);
  }

  /** Unmaps whatever lies in a range, and cuts the regions that cross its ends. */
  unmapRange(address: bigint, size: number): void {
    checkSize(`unmap ${hex(address)}`, size);
    for (const mapping of this.#isolate(address, size)) this.#drop(mapping, false);
  }

  /**
   * Changes the permissions of a range, all of which must be mapped. Regions that cross its ends are cut, and
   * neighbours that come to have one name and the same permissions are joined where that is cheap.
   */
  protect(address: bigint, size: number, permissions: Permissions): void {
    const action = `protect ${hex(address)}`;
    checkPermissions(action, permissions);
    checkSize(action, size);
    const pieces = this.#pieces(address, size);
    const reserved = permissions === "none" ? [] : pieces.filter(({ mapping }) => mapping.capacity === 0);
    this.#checkLimit(
      action,
      reserved.reduce((sum, { length }) => sum + length, 0),
    );
    for (const { mapping, done, length } of pieces) {
      if (mapping.region.permissions !== permissions) this.#protect(address + BigInt(done), length, permissions);
    }
    for (const { done } of pieces) this.#joinAt(address + BigInt(done));
    this.#joinAt(address + BigInt(size));
  }

  /** Moves a region's end, and gives the region that takes its place. New bytes are zero. */
  resize(region: Region, size: number): Region {
    const action = `resize ${region.name}`;
    const mapping = this.#mappingFor(region);
    checkSize(action, size);
    if (size < region.size) {
      const kept = this.#replace(mapping, { size }, mapping.storage, this.storage.trim(mapping, size));
      this.#changed(kept.end, mapping.end, isCode(region));
      return kept.region;
    }
    if (size === region.size) return region;
    if (!isReserved(mapping)) this.#checkLimit(action, size - region.size);
    this.#checkFree(action, mapping.end, size - region.size);
    return this.#lengthen(mapping, size).region;
  }

  /** Gives whatever lies in a range a new address, without copying it. Nothing may be mapped there yet. */
  moveRange(address: bigint, size: number, to: bigint): void {
    const action = `move ${hex(address)}`;
    checkSize(action, size);
    this.#checkFree(action, to, size);
    for (const old of this.#isolate(address, size)) {
      const { region } = old;
      const moved = this.#replace(old, { address: region.address - address + to });
      this.#changed(region.address, old.end, isCode(region));
      if (isCode(region)) this.#changed(moved.region.address, moved.end, true);
    }
  }

  /** A copy of mapped bytes, whatever their permissions. */
  read(address: bigint, size: number): Uint8Array {
    const pieces = this.#pieces(address, size);
    const bytes = new Uint8Array(size);
    for (const { mapping, offset, done, length } of pieces) {
      const from = mapping.storage + offset;
      if (!isReserved(mapping)) bytes.set(this.#backing.arena.bytes.subarray(from, from + length), done);
    }
    return bytes;
  }

  /** Writes mapped bytes, whatever their permissions, unless they are only reserved. */
  write(address: bigint, contents: ArrayBufferView): void {
    const bytes = asBytes(contents);
    const pieces = this.#pieces(address, bytes.length);
    const reserved = pieces.find(({ mapping }) => isReserved(mapping));
    if (reserved) throw new InputError(`cannot write to ${reserved.mapping.region.name}, which is only reserved`);
    for (const piece of pieces) {
      const { mapping, offset, done, length } = piece;
      this.#backing.arena.bytes.set(bytes.subarray(done, done + length), mapping.storage + offset);
      this.#wrote(piece);
    }
  }

  /** Zeroes mapped bytes, whatever their permissions. Pages that were never written go on costing nothing. */
  zero(address: bigint, size: number): void {
    for (const piece of this.#pieces(address, size)) {
      const from = piece.mapping.storage + piece.offset;
      if (!isReserved(piece.mapping)) this.#backing.arena.zero(from, from + piece.length);
      this.#wrote(piece);
    }
  }

  /** The way to memory for one instruction, to be made in its `bind`. */
  port(access: "read" | "write"): Port {
    return new Port(this.#backing, this, access);
  }

  /** @internal The mapping that holds an address, unless its permissions are `none`. */
  mappingAt(address: bigint): Mapping | undefined {
    const mapping = this.#holding(address);
    return mapping?.region.permissions === "none" ? undefined : mapping;
  }

  /**
   * @internal The index in `cpu.bytes` of a block of zeros, which replaces any earlier one and counts toward
   * no limit. Asking may move the state, and a move to another memory loses the block.
   */
  workspace(size: number): number {
    return this.storage.workspace(size);
  }

  #holding(address: bigint): Mapping | undefined {
    const mapping = this.mappings.from(address);
    return mapping && mapping.region.address <= address ? mapping : undefined;
  }

  #mappingFor(region: Region): Mapping {
    const { address } = region;
    const holder = this.mappings.from(address);
    if (holder?.region === region) return holder;
    // An empty region holds no address.
    const mapping = this.mappings.within(address - 1n, address + 1n).find((near) => near.region === region);
    if (!mapping) throw new InputError(`${region.name} is not mapped`);
    return mapping;
  }

  #pieces(start: bigint, size: number): Piece[] {
    const pieces = [];
    for (let done = 0; done < size; ) {
      const address = BigInt.asUintN(64, start + BigInt(done));
      const mapping = this.#holding(address);
      if (!mapping) throw new InputError(`nothing is mapped at ${hex(address)}`);
      const offset = Number(address - mapping.region.address);
      const length = Math.min(size - done, mapping.region.size - offset);
      pieces.push({ mapping, offset, done, length });
      done += length;
    }
    return pieces;
  }

  #detached(contents: ArrayBufferView): Uint8Array {
    return contents.buffer === this.#backing.arena.bytes.buffer ? asBytes(contents).slice() : asBytes(contents);
  }

  #checkLimit(action: string, size: number): void {
    if (!(size > 0 && this.#stored + size > this.#limit)) return;
    const limit = this.#limit % 2 ** 30 === 0 ? `${this.#limit / 2 ** 30} GiB` : `${this.#limit} bytes`;
    refuse(action, `its ${size} bytes would take memory past the limit of ${limit}`);
  }

  #checkFree(action: string, address: bigint, size: number): void {
    const end = address + BigInt(size);
    if (address < 0n || end > END_OF_ADDRESSES) refuse(action, "it lies outside the 64-bit address space");
    const other = this.mappings.from(address);
    if (!other || other.region.address >= end) return;
    refuse(action, `it overlaps ${other.region.name}, ${hex(other.region.address)} to ${hex(other.end - 1n)}`);
  }

  #add(mapping: Mapping): Mapping {
    this.mappings.add(mapping);
    this.#stored += storedSize(mapping);
    return mapping;
  }

  #remove(mapping: Mapping): void {
    this.mappings.remove(mapping);
    mapping.isGone = true;
    this.#stored -= storedSize(mapping);
  }

  #replace(old: Mapping, changes: Partial<Region>, storage = old.storage, capacity = old.capacity): Mapping {
    this.#remove(old);
    return this.#add(mappingOf({ ...old.region, ...changes }, storage, capacity));
  }

  #drop(mapping: Mapping, isWhole: boolean): void {
    this.#remove(mapping);
    this.#backing.arena.release(mapping.storage, mapping.capacity);
    this.#changed(mapping.region.address, mapping.end, isCode(mapping.region), isWhole);
  }

  /** Makes two mappings of one. No byte moves. */
  #cut(mapping: Mapping, size: number): void {
    const { region, storage, capacity } = mapping;
    const kept = Math.min(size, capacity);
    const rest = { ...region, address: region.address + BigInt(size), size: region.size - size };
    this.#replace(mapping, { size }, storage, kept);
    this.#add(mappingOf(rest, storage + kept, capacity - kept));
  }

  /** Cuts mappings at both ends of a range, and gives those within it. */
  #isolate(address: bigint, size: number): Mapping[] {
    if (size === 0) return [];
    const end = address + BigInt(size);
    for (const edge of [address, end]) {
      const mapping = this.#holding(edge);
      if (mapping && mapping.region.address < edge) this.#cut(mapping, Number(edge - mapping.region.address));
    }
    return this.mappings.within(address, end);
  }

  /** For a range within one mapping. */
  #protect(address: bigint, size: number, permissions: Permissions): void {
    const [old] = this.#isolate(address, size);
    const before = this.#holding(address - 1n);
    if (!isReserved(old)) this.#replace(old, { permissions });
    else if (before?.region.name === old.region.name && before.region.permissions === permissions) {
      // This is how an allocator grows a heap within what it reserved.
      this.#makeRoom(before, before.region.size + size);
      this.#remove(old);
      this.#replace(before, { size: before.region.size + size });
    } else this.#replace(old, { permissions }, this.storage.allocate(allocationSize(size)), allocationSize(size));
    this.#changed(address, old.end, isCode(old.region) || permissions.includes("x"));
  }

  /** Joins the mappings that meet at an address, if they are alike and no byte need move. */
  #joinAt(address: bigint): void {
    const [left, right] = [this.#holding(address - 1n), this.#holding(address)];
    if (!left || !right || left === right) return;
    const { name, permissions, size } = left.region;
    if (name !== right.region.name || permissions !== right.region.permissions) return;
    if (isReserved(left) !== isReserved(right)) return;
    if (!isReserved(left) && left.storage + size !== right.storage) return;
    this.#remove(right);
    this.#replace(left, { size: size + right.region.size }, left.storage, left.capacity + right.capacity);
  }

  #lengthen(old: Mapping, size: number): Mapping {
    if (!isReserved(old)) this.#makeRoom(old, size);
    const mapping = this.#replace(old, { size });
    if (isCode(old.region)) this.#changed(old.end, mapping.end, true);
    return mapping;
  }

  #makeRoom(mapping: Mapping, size: number): void {
    if (this.storage.makeRoom(mapping, size))
      this.#changed(mapping.region.address, mapping.end, isCode(mapping.region));
  }

  #wrote({ mapping: { region }, offset, length }: Piece): void {
    if (!isCode(region)) return;
    const start = region.address + BigInt(offset);
    this.#changed(start, start + BigInt(length), true);
  }

  #changed(start: bigint, end: bigint, isCode: boolean, isWhole = false): void {
    this.remaps++;
    if (isCode) {
      this.codeChanges++;
      this.#backing.interruption |= Interruption.reconfigured;
    }
    this.onChange?.(start, end, isCode, isWhole);
  }
}

function isCode({ permissions }: Region): boolean {
  return permissions.includes("x");
}

function isReserved({ region, capacity }: Mapping): boolean {
  return capacity === 0 && region.permissions === "none";
}

function refuse(action: string, why: string): never {
  throw new InputError(`cannot ${action}: ${why}`);
}

function checkPermissions(action: string, permissions: string): void {
  if (!PERMISSIONS.includes(permissions))
    refuse(action, `permissions are none, r, rw, rx or rwx, not "${permissions}"`);
}

function checkSize(action: string, size: number, contentsSize = 0): void {
  if (!Number.isSafeInteger(size) || size < contentsSize)
    refuse(action, `a size of ${size} cannot hold ${contentsSize} bytes`);
}

function asBytes(contents: ArrayBufferView): Uint8Array {
  return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
}
