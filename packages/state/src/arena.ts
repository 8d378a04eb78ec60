import { InputError } from "./errors.js";
import { allocationSize, Holes } from "./holes.js";

export { allocationSize };

const PAGE_BYTES = 0x10000;
/** One short of WebAssembly's most, so that every address and size fits in 32 bits. */
const MOST_PAGES = 0xffff;
/** About 140 machines at 512 bits. A larger arena would let one surviving machine hold more memory. */
const SHARED_BYTES = 1 << 20;
/** Compiled code loads whole groups of vectors, and may read that far past an allocation. */
const SLACK_BYTES = 2048;
/** The host gives a page of this size real memory only when it is first written. */
const HOST_PAGE_BYTES = 4096;
/** From this size on, it is worth reading a range so as to write only the pages that need it. */
const SPARSE_BYTES = 4 << 20;
/** A few allocations of each size up to this are kept as they are when released, since their like is soon asked for. */
const [LARGEST_SPARE, MOST_SPARES] = [1024, 8];

function pagesFor(size: number): number {
  return Math.ceil((size + SLACK_BYTES) / PAGE_BYTES);
}

/** Unknown until the first try. A refusal costs several garbage collections, so a first one is taken as final. */
let hostGivesWasmMemory: boolean | undefined;

function wasmMemory(initial: number, maximum: number): WebAssembly.Memory | undefined {
  if (hostGivesWasmMemory === false) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial, maximum });
    hostGivesWasmMemory = true;
    return memory;
  } catch {
    // There is no WebAssembly, or no room for the gigabytes of address space that each memory reserves.
    hostGivesWasmMemory ??= false;
    return undefined;
  }
}

/**
 * Zeroed memory that WebAssembly can address, where the host allows. A shared arena holds several states and never
 * grows. A private one holds one state, and gets new views when it grows.
 */
export class Arena {
  readonly memory: WebAssembly.Memory | undefined;
  bytes!: Uint8Array;
  halves!: Uint16Array;
  words!: Int32Array;
  view!: DataView;
  readonly #isShared: boolean;
  readonly #holes = new Holes();
  /** The addresses of those that are kept, by their size. */
  readonly #spares = new Map<number, number[]>();
  #used = 0;
  /** Up to here, bytes that are not in use may hold what was released. */
  #everUsed = 0;

  constructor(size: number, isShared: boolean) {
    const pages = Math.min(pagesFor(size), MOST_PAGES);
    this.#isShared = isShared;
    this.memory = wasmMemory(pages, isShared ? pages : MOST_PAGES);
    try {
      this.#look(this.memory?.buffer ?? new ArrayBuffer(pages * PAGE_BYTES));
    } catch (cause) {
      throw new InputError(`the host could not allocate ${Math.ceil(size / 2 ** 20)} MiB for a machine`, { cause });
    }
  }

  fits(size: number): boolean {
    return this.#endsWithin(allocationSize(this.#used) + size) || this.#holes.fitting(size) !== undefined;
  }

  /** The address of `size` zeros, which must fit. */
  allocate(size: number): number {
    if (size === 0) return 0;
    const spare = this.#spares.get(size)?.pop();
    if (spare !== undefined) {
      this.bytes.fill(0, spare, spare + size);
      return spare;
    }
    const hole = this.#holes.fitting(size);
    const start = hole?.start ?? this.#used;
    const address = allocationSize(start);
    if (hole) {
      this.#holes.remove(hole);
      this.#holes.add(address + size, hole.end);
    } else this.#used = address + size;
    this.#holes.add(start, address);
    this.#clear(address, address + size);
    return address;
  }

  /** Adds `size` zeros to the allocation that ends at `end`, if that room is free. */
  extend(end: number, size: number): boolean {
    const hole = this.#holes.startingAt(end);
    if (hole && end + size <= hole.end) {
      this.#holes.remove(hole);
      this.#holes.add(end + size, hole.end);
    } else if (end === this.#used && this.#endsWithin(end + size)) this.#used += size;
    else return false;
    this.#clear(end, end + size);
    return true;
  }

  /** Takes back an allocation, or any part of one. */
  release(address: number, size: number): void {
    if (size === 0 || this.#keep(address, size)) return;
    const before = this.#holes.endingAt(address);
    const after = this.#holes.startingAt(address + size);
    if (before) this.#holes.remove(before);
    if (after) this.#holes.remove(after);
    const start = before?.start ?? address;
    if (address + size === this.#used) this.#used = start;
    else this.#holes.add(start, after?.end ?? address + size);
  }

  /** Makes room for `size` more bytes in place, if it can. It takes far more, since growing outdates compiled code. */
  grow(size: number): boolean {
    const { memory } = this;
    const needed = pagesFor(allocationSize(this.#used) + size);
    if (!memory || this.#isShared || needed > MOST_PAGES) return false;
    for (const pages of [Math.min(4 * needed, needed + 2 ** 30 / PAGE_BYTES, MOST_PAGES), needed]) {
      try {
        memory.grow(pages - this.bytes.length / PAGE_BYTES);
        this.#look(memory.buffer);
        return true;
      } catch {
        // The host may still give less.
      }
    }
    return false;
  }

  /** Copies from an arena, which may be this one, to a range that holds zeros. */
  copyIn(to: number, source: Arena, from: number, size: number): void {
    source.#forEachWritten(from, from + size, (start, end) =>
      this.bytes.set(source.bytes.subarray(start, end), to + start - from),
    );
  }

  zero(from: number, to: number): void {
    this.#forEachWritten(from, to, (start, end) => this.bytes.fill(0, start, end));
  }

  #keep(address: number, size: number): boolean {
    if (size > LARGEST_SPARE || allocationSize(address) !== address || allocationSize(size) !== size) return false;
    const spares = this.#spares.get(size) ?? [];
    if (spares.length === 0) this.#spares.set(size, spares);
    return spares.length < MOST_SPARES && spares.push(address) > 0;
  }

  #look(buffer: ArrayBuffer): void {
    this.bytes = new Uint8Array(buffer);
    this.halves = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
    this.view = new DataView(buffer);
  }

  #endsWithin(end: number): boolean {
    return end + SLACK_BYTES <= this.bytes.length;
  }

  /** Clearing on release instead would touch every page of a stack that the process is about to leave behind. */
  #clear(from: number, to: number): void {
    if (from < this.#everUsed) this.zero(from, Math.min(to, this.#everUsed));
    this.#everUsed = Math.max(this.#everUsed, to);
  }

  /** Visits pieces of a range that hold all its bytes but zeros, so that untouched pages go on costing nothing. */
  #forEachWritten(from: number, to: number, visit: (start: number, end: number) => void): void {
    if (to - from < SPARSE_BYTES) {
      visit(from, to);
      return;
    }
    for (let page = from - (from % HOST_PAGE_BYTES); page < to; page += HOST_PAGE_BYTES) {
      if (!isZeroPage(this.words, page >>> 2)) visit(Math.max(page, from), Math.min(page + HOST_PAGE_BYTES, to));
    }
  }
}

function isZeroPage(words: Int32Array, first: number): boolean {
  for (let at = first; at < first + HOST_PAGE_BYTES / 4; at += 4) {
    if (words[at] | words[at + 1] | words[at + 2] | words[at + 3]) return false;
  }
  return true;
}

let shared: Arena | undefined;

/** An arena with room for `size` bytes: the shared one for a small need, else a new one with room to grow. */
export function arenaFor(size: number): Arena {
  if (size > SHARED_BYTES / 4) return new Arena(Math.min(2 * size, size + 2 ** 28), false);
  if (!shared?.fits(size)) shared = new Arena(SHARED_BYTES - SLACK_BYTES, true);
  return shared;
}
