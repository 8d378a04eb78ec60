import { type Cpu, Fault, InputError, Interruption, type Region } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";

/** Unmapped bytes after each block: four of the longest vectors, as one load can read. */
const GAP = 1024n;
/** A use of a block that was freed longer ago still faults, but the message does not say that it was freed. */
const MOST_REMEMBERED = 1024;

/** Each block is a region of its own, and no address is used twice, so that any access outside a live one faults. */
export class Heap {
  readonly #blocks = new Map<bigint, Region>();
  readonly #freed: Region[] = [];
  #next: bigint;

  constructor(
    private readonly cpu: Cpu,
    start: bigint,
  ) {
    this.#next = start;
  }

  /** A block of zeros, or the null pointer if there is no room. */
  allocate(size: bigint, alignment = 16n): bigint {
    const { memory } = this.cpu;
    if (size > memory.limit || alignment > memory.limit) return 0n;
    const boundary = alignment > 16n ? alignment : 16n;
    const address = (this.#next + boundary - 1n) & -boundary;
    try {
      this.#blocks.set(
        address,
        this.#changing(() => memory.map({ name: "a block from malloc", address, size: Number(size) })),
      );
    } catch (error) {
      if (error instanceof InputError) return 0n;
      throw error;
    }
    this.#next = address + size + GAP;
    return address;
  }

  sizeOf(address: bigint): bigint {
    return BigInt(this.#liveBlock(address).size);
  }

  free(address: bigint): void {
    const block = this.#liveBlock(address);
    this.#unmap(block);
    this.#blocks.delete(address);
    if (this.#freed.push(block) > 2 * MOST_REMEMBERED) this.#freed.splice(0, MOST_REMEMBERED);
  }

  describeFreed(address: bigint | undefined): string | undefined {
    if (address === undefined) return undefined;
    const block = this.#freed.find(({ address: start, size }) => start <= address && address < start + BigInt(size));
    return block && `a block that was freed (${block.size} bytes at ${hex(block.address)})`;
  }

  clear(): void {
    for (const block of this.#blocks.values()) this.#unmap(block);
    this.#blocks.clear();
  }

  /** Faults unless a live block starts here. */
  #liveBlock(address: bigint): Region {
    const block = this.#blocks.get(address);
    if (block) return block;
    const wasFreed = this.#freed.some((freed) => freed.address === address);
    throw new Fault(
      "memory",
      `${hex(address)} is ${wasFreed ? "a block that was already freed" : "not the start of a block from malloc"}`,
    );
  }

  /** Restoring a snapshot may have taken it away already. */
  #unmap(block: Region): void {
    const { memory } = this.cpu;
    if (memory.regionsIn(block.address - 1n, 2).includes(block)) memory.unmap(block);
  }

  /** Mapping may move the whole state, which outdates the instructions that are running. */
  #changing(action: () => Region): Region {
    const { moves } = this.cpu;
    const region = action();
    if (this.cpu.moves !== moves) this.cpu.interruption |= Interruption.reconfigured;
    return region;
  }
}
