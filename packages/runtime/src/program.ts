import type { SourceHost } from "@bfsim/assembler";
import type { Image as CodeImage } from "@bfsim/backtrace";
import type { FileSystem } from "@bfsim/linux";
import type { Processor, RunOptions } from "@bfsim/processor";
import { InputError, type Region } from "@bfsim/state";
import { freeOrigin, heapAddressFor, STACK_TOP } from "./addresses.js";
import type { Argument } from "./call/arguments.js";
import { claimCalleeSaved } from "./call/convention.js";
import type { CallResult } from "./call/result.js";
import { type CallOptions, callTask } from "./call/task.js";
import { explainFault } from "./explain-fault.js";
import { Hosted } from "./hosted/hosted.js";
import { planProcess } from "./hosted/plan.js";
import { codeImagesOf } from "./load/code-images.js";
import { Gaps } from "./load/gaps.js";
import { type Image, linkImage, START_OF_C_LIBRARY } from "./load/image.js";
import { type LinkInput, nameInputs } from "./load/inputs.js";
import { type Demangle, Names } from "./names.js";
import { cancelRunOn, complete, type Host, type Run, startRun, type Task } from "./run.js";
import { snippetTask, withPoolApart } from "./snippet.js";
import { mapStack, unmapStack } from "./stack.js";
import { StartUp } from "./start-up.js";
import { Heap } from "./supplied/heap.js";
import { Imports } from "./supplied/imports.js";
import type { Write } from "./system-calls.js";

/** Zeros for `argc`, and the ends of the arguments, the environment and the auxiliary vector. */
const START_UP_BYTES = 48;

export interface LoadOptions extends SourceHost {
  /** What messages call the program. */
  readonly file?: string;
  /** Without it, output is a `system-call` fault. */
  readonly write?: Write;
  /** Objects, archives, shared libraries and assembly text to link with it. */
  readonly link?: readonly LinkInput[];
  /** Where the loader and the C library of a dynamic program are. Without it, routines are supplied as for an object. */
  readonly sysroot?: FileSystem;
  /** Such as that of `@bfsim/demangle`. It lets C++ templates and overloads be named, and is used in messages. */
  readonly demangle?: Demangle;
}

/** A word of code that no plugin has. */
export interface UnknownWord {
  readonly address: bigint;
  readonly word: number;
  readonly place: string | undefined;
}

/** Assembly text, or the bytes of an object, archive, library or executable, loaded into a processor's memory. */
export class Program {
  /** An `executable` has `_start`. A `snippet` is source without it, and a `library` any other file without it. */
  readonly kind: "executable" | "snippet" | "library";
  readonly symbols: ReadonlyMap<string, bigint>;
  /** Those that are neither defined nor supplied. Reaching one is a fault that names it. */
  readonly undefinedSymbols: readonly string[];
  readonly #file: string;
  readonly #host: Host;
  readonly #image: Image;
  readonly #imports: Imports;
  readonly #names: Names;
  readonly #hosted: Hosted | undefined;
  readonly #startUp: StartUp;
  readonly #regions: Region[] = [];
  #codeImages: readonly CodeImage[] | undefined;
  #ownsStack = false;
  #isLoaded = true;

  constructor(processor: Processor, input: string | Uint8Array, options: LoadOptions = {}) {
    const { file, write, link = [], sysroot, demangle, include, warn } = options;
    const { registry, state } = processor;
    const { memory } = state;
    const origin = freeOrigin(memory);
    const imports = new Imports(origin);
    this.#file = file ?? (typeof input === "string" ? "<source>" : "<elf>");
    const [main, others] = [{ file: this.#file, contents: input }, nameInputs(link)];
    const plan = planProcess(main, others, sysroot !== undefined);
    if (plan) cancelRunOn(processor);
    const hosted = plan && new Hosted(processor, plan, options);
    this.#image = hosted?.image() ?? linkImage(main, others, { registry, origin, imports, include, warn });
    const names = new Names(this.#file, this.#image, demangle);
    const gaps = new Gaps(this.#image.unrelocated);
    const heap = new Heap(state.cpu, heapAddressFor(origin));
    this.#host = {
      processor,
      write,
      hosted,
      library: { heap, errno: (others.length > 0 && names.addresses.get("__libc_errno")) || imports.errno },
      locate: (address) => this.locate(address),
      explain: (fault) =>
        explainFault(fault, state, {
          file: this.#file,
          kind: this.kind,
          imports,
          names,
          gaps,
          heap,
          locate: this.#host.locate,
        }),
    };
    this.#imports = imports;
    this.#names = names;
    this.#hosted = hosted;
    this.#startUp = new StartUp(this.#host, this.#image.startUp, names);
    this.kind = this.#image.kind;
    this.symbols = this.#names.addresses;
    this.undefinedSymbols = this.#imports.undefinedNames;
    if (hosted) return;
    const sections = gaps.cutFrom(this.kind === "snippet" ? withPoolApart(this.#image) : this.#image.sections);
    try {
      for (const region of [...this.#imports.regions, ...sections]) this.#regions.push(memory.map(region));
    } catch (error) {
      this.unload();
      throw error instanceof InputError ? new InputError(`${this.#file}: ${error.message}`) : error;
    }
  }

  /** Its code, for the `Symbols` of `@bfsim/backtrace`. */
  get images(): readonly CodeImage[] {
    if (this.#hosted) return this.#hosted.images;
    this.#codeImages ??= codeImagesOf(this.#host.processor, this.#file, this.#image);
    return this.#codeImages;
  }

  /** Runs it to its end, and gives its exit status. */
  run(options?: RunOptions): number {
    return complete(this.start(options));
  }

  /** As `run`, but executes nothing yet. */
  start(options: RunOptions = {}): Run<number> {
    const { processor } = this.#host;
    return this.#start(() => {
      // An executable's own start-up code runs its constructors.
      this.#prepare(this.kind === "snippet", options);
      if (this.#hosted && this.kind === "executable") return this.#hosted.mainTask();
      return this.kind === "snippet" ? snippetTask(processor, this.#image) : this.#executableTask();
    }, options);
  }

  /** Calls a function as AAPCS64 says, and copies what it wrote back into the arrays. */
  call(name: string, args?: readonly Argument[], options?: CallOptions): CallResult {
    return complete(this.startCall(name, args, options));
  }

  /** As `call`, but executes nothing of the function yet. Before the first call, it runs the constructors. */
  startCall(name: string, args: readonly Argument[] = [], options: CallOptions = {}): Run<CallResult> {
    return this.#start(() => {
      const { address, isIndirect, platform } = this.#names.find(name);
      this.#mapStack();
      this.#prepare(true, options);
      const entry = isIndirect ? this.#startUp.resolve(address, options) : address;
      return callTask(this.#host.processor, { name, entry, platform }, args, options);
    }, options);
  }

  /** Refuses a name that the program does not define. */
  addressOf(name: string): bigint {
    return this.#names.find(name).address;
  }

  /** The source line of the instruction at an address. */
  lineAt(address: bigint): number | undefined {
    return this.#image.lineAt(address)?.line;
  }

  /** An address by its symbol and its line, as far as they are known: `gemm+0x1c, gemm.s:12`. */
  locate(address: bigint): string | undefined {
    const outside = this.#imports.routineAt(address) ?? this.#imports.undefinedAt(address);
    return outside ? this.#names.shown(outside) : this.#names.locate(address);
  }

  /** Every word of its code that no plugin has. Data among the code is left out. */
  unknownWords(): UnknownWord[] {
    const unknown = [];
    for (const [address, word] of this.#image.instructions()) {
      if (!this.#host.processor.registry.decode(word)) unknown.push({ address, word, place: this.locate(address) });
    }
    return unknown;
  }

  /** Cancels any run, and unmaps the program. */
  unload(): void {
    const { processor } = this.#host;
    const { memory } = processor.state;
    cancelRunOn(processor);
    if (this.#isLoaded) this.#hosted?.unload();
    this.#host.library.heap.clear();
    if (this.#ownsStack) unmapStack(memory);
    this.#ownsStack = false;
    const mapped = new Set(memory.regions);
    for (const region of this.#regions.splice(0).reverse()) if (mapped.has(region)) memory.unmap(region);
    this.#isLoaded = false;
  }

  #start<Result>(prepare: () => Task<Result>, options: RunOptions): Run<Result> {
    const [first] = this.#regions;
    if (!this.#isLoaded || (first && this.#host.processor.state.memory.regionAt(first.address) !== first))
      throw new InputError(`${this.#file} is no longer loaded`);
    return startRun(this.#host, prepare, options);
  }

  #executableTask(): Task<number> {
    const { entry } = this.#image;
    if (entry === undefined)
      throw new InputError(`${this.#file} has no _start, so name a function to call${this.#names.someFunctions()}`);
    if (this.undefinedSymbols.includes(START_OF_C_LIBRARY))
      throw new InputError(`${this.#file} is dynamically linked, so it needs a sysroot; run it with "bfsim exec"`);
    const { state } = this.#host.processor;
    const sp = STACK_TOP - BigInt(START_UP_BYTES);
    this.#mapStack();
    state.memory.write(sp, new Uint8Array(START_UP_BYTES));
    state.set("sp", sp);
    state.set("x30", 0n);
    // A prologue may save these, which must not count as reading unwritten registers.
    claimCalleeSaved(state.cpu);
    return { entry, endsAt: () => false, result: (status) => status ?? 0 };
  }

  /** A snippet is lent a stack of its own, so one that constructors need does not stay. */
  #prepare(withConstructors: boolean, options: RunOptions): void {
    const { memory } = this.#host.processor.state;
    const borrowsStack = this.#startUp.hasCodeToRun && mapStack(memory);
    try {
      this.#startUp.prepare(withConstructors, options);
    } finally {
      if (borrowsStack) unmapStack(memory);
    }
  }

  /** The programs in one memory share a stack. */
  #mapStack(): void {
    if (mapStack(this.#host.processor.state.memory)) this.#ownsStack = true;
  }
}
