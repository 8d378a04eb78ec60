import { InputError } from "./errors.js";

const PAGE_BYTES = 0x10000;
/** About 140 machines at 512 bits. A larger arena would let one surviving machine hold more memory. */
const SHARED_BYTES = 1 << 20;
/** Vector kernels load 16 bytes at a time, and may read that far past an allocation. */
const SLACK_BYTES = 16;

/**
 * Zeroed memory that WebAssembly can address, shared by several states. It never grows, so views of it
 * stay valid, and is never reused: the garbage collector frees it with the last state in it.
 */
export class Arena {
  readonly memory: WebAssembly.Memory | undefined;
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly words: Int32Array;
  readonly view: DataView;
  #used = 0;
  /** Up to here, bytes past those in use may hold what was released. */
  #everUsed = 0;

  constructor(size: number) {
    const pages = Math.ceil((size + SLACK_BYTES) / PAGE_BYTES);
    let buffer: ArrayBuffer;
    try {
      if (typeof WebAssembly === "object") this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
      buffer = this.memory?.buffer ?? new ArrayBuffer(pages * PAGE_BYTES);
    } catch (cause) {
      throw new InputError(`the host could not allocate ${Math.ceil(size / 2 ** 20)} MiB for a machine`, { cause });
    }
    this.bytes = new Uint8Array(buffer);
    this.halves = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
    this.view = new DataView(buffer);
  }

  fits(size: number): boolean {
    return this.#used + size + SLACK_BYTES <= this.bytes.length;
  }

  allocate(size: number): number {
    const address = this.#used;
    this.#used += size;
    // Clearing on release would touch every page of a stack that the process is about to leave behind.
    if (address < this.#everUsed) this.bytes.fill(0, address, Math.min(this.#used, this.#everUsed));
    this.#everUsed = Math.max(this.#everUsed, this.#used);
    return address;
  }

  /** Takes back the latest allocation. Any other stays lost until its state moves to a new arena. */
  release(address: number, size: number): void {
    if (address + size === this.#used) this.#used = address;
  }
}

/** Allocations are whole cache lines. */
export function allocationSize(size: number): number {
  return (size + 63) & ~63;
}

let shared: Arena | undefined;

/** An arena with room for `size` bytes: the shared one for a small need, else a new one with room to grow. */
export function arenaFor(size: number): Arena {
  if (size > SHARED_BYTES / 4) return new Arena(Math.min(2 * size, size + 2 ** 28));
  if (!shared?.fits(size)) shared = new Arena(SHARED_BYTES - SLACK_BYTES);
  return shared;
}
