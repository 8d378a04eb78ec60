import { InputError, type Memory } from "@bfsim/state";
import { fromHalves } from "@bfsim/state/internal";

/** The blocks lie here, far from all that a process maps for itself. No address is used twice. */
const [HEAP_START, HEAP_END] = [0x1000_0000_0000, 0xa000_0000_0000];
const PAGE_BYTES = 4096;
/** The unmapped pages on each side of a block. A large one has more, since its rows are long. */
const [LEAST_MARGIN, MOST_MARGIN] = [4, 64];
/** A use of a block that was freed longer ago is still reported, but without the block's story. */
const REMEMBERED_FREES = 1 << 14;
const RECENT_BLOCKS = 8;

export interface Block {
  readonly address: bigint;
  /** The same, as a number. */
  readonly start: number;
  readonly size: number;
  /** An address within this many bytes of it is taken to be meant for it. */
  readonly margin: number;
  readonly allocatedAt: readonly number[];
  freedAt: readonly number[] | undefined;
  /** How many blocks had been freed before it. */
  freeNumber: number;
}

export const isInHeap = (address: bigint): boolean => address >= HEAP_START && address < HEAP_END;

/**
 * Gives each block a region of its own, so that any access outside a live one faults. Compiled code finds a region in a
 * direct-mapped table of pages: no two blocks share a page, and blocks lie an odd number of pages apart.
 */
export class Blocks {
  readonly #memory: Memory;
  /** In order of address. */
  #blocks: Block[] = [];
  #next = HEAP_START;
  #frees = 0;
  #freedAndKept = 0;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  /** A block of zeros, unless there is no room. The alignment is a power of two. */
  allocate(size: number, alignment: number, allocatedAt: readonly number[]): Block | undefined {
    const pages = Math.ceil(size / PAGE_BYTES) | 1;
    const margin = PAGE_BYTES * Math.min(Math.max(pages >> 2, LEAST_MARGIN), MOST_MARGIN);
    const start = Math.ceil((this.#next + margin) / alignment) * alignment;
    const next = start + pages * PAGE_BYTES + margin;
    if (size > this.#memory.limit || next > HEAP_END) return undefined;
    const address = fromHalves(start | 0, start / 2 ** 32);
    try {
      if (size > 0) this.#memory.map({ address, size, name: "a block from malloc" });
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
    const block = { address, start, size, margin, allocatedAt, freedAt: undefined, freeNumber: 0 };
    this.#blocks.push(block);
    this.#next = next;
    return block;
  }

  free(block: Block, freedAt: readonly number[]): void {
    // `mprotect` may have cut its region in pieces.
    for (const region of this.#memory.regionsIn(block.address, block.size)) this.#memory.unmap(region);
    block.freedAt = freedAt;
    block.freeNumber = this.#frees++;
    if (++this.#freedAndKept < REMEMBERED_FREES + (this.#blocks.length >> 1)) return;
    const oldest = this.#frees - REMEMBERED_FREES;
    this.#blocks = this.#blocks.filter(({ freedAt, freeNumber }) => !freedAt || freeNumber >= oldest);
    this.#freedAndKept = REMEMBERED_FREES;
  }

  /** The block, live or freed, that an address lies in or near. */
  near(address: number): Block | undefined {
    const blocks = this.#blocks;
    // Most blocks that are freed are among the latest.
    const recent = blocks.length - RECENT_BLOCKS;
    let low = recent > 0 && blocks[recent].start <= address ? recent : 0;
    for (let high = blocks.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (blocks[middle].start - blocks[middle].margin <= address) low = middle + 1;
      else high = middle;
    }
    const block = blocks[low - 1];
    // No block has yet been put past the last one.
    const isNear = block && (address < block.start + block.size + PAGE_BYTES + block.margin || address >= this.#next);
    return isNear ? block : undefined;
  }
}
