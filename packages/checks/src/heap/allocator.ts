import type { Image, Symbols } from "@bfsim/backtrace";
import type { Process } from "@bfsim/linux";
import { fromHalves, highOf, lowOf } from "@bfsim/state/internal";
import type { Reporter } from "../reporter.js";
import { isLoader } from "../system-code.js";
import type { Block, Blocks } from "./blocks.js";
import { badFree } from "./findings.js";

const FRAMES_KEPT = 12;
const PAGE_BYTES = 4096n;
const [ENOMEM, EINVAL] = [12n, 22n];
/** No allocator has room for this. */
const TOO_MUCH = 1n << 63n;

/** Gives what the function returns, or nothing if the function's own code is to run. */
type Routine = () => bigint | undefined;

const roundUp = (value: bigint, multiple: bigint): bigint => ((value + multiple - 1n) / multiple) * multiple;

/** Takes the place of `malloc` and its kin, in whichever files define them. */
export class Allocator {
  /** Whether some file has had a `malloc`. */
  isFound = false;
  readonly #process: Process;
  readonly #symbols: Symbols;
  readonly #blocks: Blocks;
  readonly #reporter: Reporter;
  readonly #routines: ReadonlyMap<string, Routine>;
  #replaced: { readonly address: bigint; readonly restore: () => void }[] = [];
  /** By thread: the size that `new` was asked for, and the larger one that it is about to ask the C library for. */
  readonly #exactSizes = new Map<number, { readonly exact: bigint; readonly rounded: bigint }>();

  constructor(process: Process, symbols: Symbols, blocks: Blocks, reporter: Reporter) {
    this.#process = process;
    this.#symbols = symbols;
    this.#blocks = blocks;
    this.#reporter = reporter;
    const x = (n: number): bigint => this.#x(n);
    const memalign = (): bigint | undefined => this.#allocate(x(1), x(0)) ?? this.#refuse(16n, TOO_MUCH);
    this.#routines = new Map<string, Routine>([
      ["malloc", () => this.#allocate(x(0)) ?? this.#refuse(TOO_MUCH)],
      ["calloc", () => this.#allocate(x(0) * x(1)) ?? this.#refuse(1n, TOO_MUCH)],
      ["realloc", () => this.#reallocate(x(0), x(1))],
      ["free", () => this.#free(x(0))],
      ["memalign", memalign],
      ["aligned_alloc", memalign],
      ["posix_memalign", () => this.#allocateInto(x(0), x(1), x(2))],
      ["valloc", () => this.#allocate(x(0)) ?? this.#refuse(TOO_MUCH)],
      ["pvalloc", () => this.#allocate(roundUp(x(0), PAGE_BYTES)) ?? this.#refuse(TOO_MUCH)],
      ["malloc_usable_size", () => BigInt(this.#blocks.near(Number(x(0)))?.size ?? 0)],
      // `new` goes on to call the C library. A program's own version of it must still run.
      ["_Znam", () => this.#expectRounded(x(0), 1n)],
      ["_ZnwmSt11align_val_t", () => this.#expectRounded(x(0), x(1))],
    ]);
  }

  replaceIn(image: Image): void {
    // An unloaded library may have been here.
    this.#replaced = this.#replaced.filter(({ address, restore }) => {
      const isStale = address >= image.start && address < image.end;
      if (isStale) restore();
      return !isStale;
    });
    // The loader has a small allocator for the time before the C library is ready.
    if (isLoader(image)) return;
    for (const [name, routine] of this.#routines) {
      for (const { start: address } of this.#symbols.functionsWhere((symbol) => symbol === name, image)) {
        if (this.#replaced.some((known) => known.address === address)) continue;
        const restore = this.#process.processor.intercept(address, () => this.#returning(routine()));
        this.#replaced.push({ address, restore });
        this.isFound ||= name === "malloc";
      }
    }
  }

  #x(n: number): bigint {
    const { cpu } = this.#process.processor.state;
    const at = cpu.readX(n);
    return fromHalves(cpu.words[at], cpu.words[at + 1]);
  }

  #setX(n: number, value: bigint): void {
    const { cpu } = this.#process.processor.state;
    const at = cpu.writeX(n);
    cpu.words[at] = lowOf(value);
    cpu.words[at + 1] = highOf(value);
  }

  #returning(result: bigint | undefined): bigint | undefined {
    if (result === undefined || this.#process.exit) return undefined;
    this.#setX(0, result);
    return this.#x(30);
  }

  #stack(): readonly number[] {
    return this.#symbols.unwind(this.#process.processor.state, FRAMES_KEPT);
  }

  /** Has the C library fail with these arguments, since it knows where `errno` is. */
  #refuse(...args: readonly bigint[]): undefined {
    for (const [n, value] of args.entries()) this.#setX(n, value);
  }

  #expectRounded(exact: bigint, alignment: bigint): undefined {
    const rounded = roundUp(exact || 1n, alignment || 1n);
    if (rounded !== exact) this.#exactSizes.set(this.#process.thread.id, { exact, rounded });
  }

  #exactSize(asked: bigint): bigint {
    if (this.#exactSizes.size === 0) return asked;
    const { id } = this.#process.thread;
    const sizes = this.#exactSizes.get(id);
    this.#exactSizes.delete(id);
    return sizes?.rounded === asked ? sizes.exact : asked;
  }

  /** Like glibc, it rounds an alignment up to a power of two. */
  #allocate(size: bigint, alignment = 1n): bigint | undefined {
    const boundary = alignment > 1n ? 2 ** (alignment - 1n).toString(2).length : 1;
    const block = this.#blocks.allocate(Number(this.#exactSize(size)), boundary, this.#stack());
    return block?.address;
  }

  #allocateInto(pointer: bigint, alignment: bigint, size: bigint): bigint {
    const { memory } = this.#process.processor.state;
    const isWritable = [pointer, pointer + 7n].every((byte) => memory.regionAt(byte)?.permissions.includes("w"));
    if (alignment < 8n || (alignment & (alignment - 1n)) !== 0n || !isWritable) return EINVAL;
    const address = this.#allocate(size, alignment);
    if (address === undefined) return ENOMEM;
    memory.write(pointer, BigUint64Array.of(address));
    return 0n;
  }

  /** It always moves the block, so that a pointer to the old one is caught. */
  #reallocate(address: bigint, size: bigint): bigint | undefined {
    const old = this.#liveBlock(address);
    if (old && size === 0n) return this.#free(address);
    const moved = this.#allocate(size);
    if (moved === undefined) return this.#refuse(0n, TOO_MUCH);
    if (!old) return moved;
    const { memory } = this.#process.processor.state;
    memory.write(moved, memory.read(address, Math.min(old.size, Number(size))));
    this.#blocks.free(old, this.#stack());
    return moved;
  }

  #free(address: bigint): bigint {
    const block = this.#liveBlock(address);
    if (block) this.#blocks.free(block, this.#stack());
    return 0n;
  }

  /** Reports an address that is neither null nor the start of one. */
  #liveBlock(address: bigint): Block | undefined {
    if (address === 0n) return undefined;
    const block = this.#blocks.near(Number(address));
    if (block && !block.freedAt && block.address === address) return block;
    const { state } = this.#process.processor;
    this.#reporter.add(badFree(address, block, state.memory.regionAt(address), this.#symbols.unwind(state)));
    return undefined;
  }
}
