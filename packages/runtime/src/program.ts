import type { Processor, RunOptions } from "@bfsim/processor";
import { didYouMean, Fault, InputError, type Region, type RegionOptions } from "@bfsim/state";
import { freeOrigin, hex, STACK_TOP } from "./addresses.js";
import type { Argument } from "./call/arguments.js";
import { calleeSaved } from "./call/convention.js";
import { type CallOptions, type CallResult, callTask } from "./call/task.js";
import { type Image, imageOfElf, imageOfSource } from "./image.js";
import { Imports } from "./imports.js";
import type { Write } from "./linux.js";
import { cancelRunOn, complete, type Host, type Run, startRun, type Task } from "./run.js";
import { snippetTask, withPoolApart } from "./snippet.js";

const STACK_BYTES = 2 ** 23;
/** Zeros for `argc`, and the ends of the arguments, the environment and the auxiliary vector. */
const START_UP_BYTES = 48;

export interface LoadOptions {
  /** What messages call the program. */
  readonly file?: string;
  /** Without it, output is a `system-call` fault. */
  readonly write?: Write;
}

/** A word of code that no plugin has. */
export interface UnknownWord {
  readonly address: bigint;
  readonly word: number;
  readonly place: string | undefined;
}

/** Assembly text, or the bytes of an ELF object or executable, loaded into a processor's memory. */
export class Program {
  /** An `executable` has `_start`. A `snippet` is source without it, and a `library` an ELF file without it. */
  readonly kind: "executable" | "snippet" | "library";
  readonly symbols: ReadonlyMap<string, bigint>;
  /** Those that are neither defined nor supplied. Reaching one is a fault that names it. */
  readonly undefinedSymbols: readonly string[];
  readonly #file: string;
  readonly #host: Host;
  readonly #image: Image;
  readonly #imports: Imports;
  readonly #regions: Region[] = [];
  #isLoaded = true;

  constructor(processor: Processor, input: string | Uint8Array, { file, write }: LoadOptions = {}) {
    const origin = freeOrigin(processor.state.memory);
    const isSource = typeof input === "string";
    this.#file = file ?? (isSource ? "<source>" : "<elf>");
    this.#host = {
      processor,
      write,
      locate: (address) => this.locate(address),
      explain: (fault) => this.#explain(fault),
    };
    this.#imports = new Imports(origin);
    this.#image = isSource
      ? imageOfSource(input, processor.registry, this.#file, origin, this.#imports)
      : imageOfElf(input, this.#file, origin, this.#imports);
    this.kind = this.#image.kind;
    this.symbols = new Map(this.#image.symbols);
    this.undefinedSymbols = this.#imports.undefinedNames;
    const sections = this.kind === "snippet" ? withPoolApart(this.#image) : this.#image.sections;
    try {
      for (const region of [...this.#imports.regions, ...sections]) this.#map(region);
    } catch (error) {
      this.unload();
      throw error instanceof InputError ? new InputError(`${this.#file}: ${error.message}`) : error;
    }
  }

  /** Runs it to its end, and gives its exit status. */
  run(options?: RunOptions): number {
    return complete(this.start(options));
  }

  /** As `run`, but executes nothing yet. */
  start(options: RunOptions = {}): Run<number> {
    const { processor } = this.#host;
    return this.#start(
      () => (this.kind === "snippet" ? snippetTask(processor, this.#image) : this.#executableTask()),
      options,
    );
  }

  /** Calls a function as AAPCS64 says, and copies what it wrote back into the arrays. */
  call(name: string, args?: readonly Argument[], options?: CallOptions): CallResult {
    return complete(this.startCall(name, args, options));
  }

  /** As `call`, but executes nothing yet. */
  startCall(name: string, args: readonly Argument[] = [], options: CallOptions = {}): Run<CallResult> {
    return this.#start(() => {
      const entry = this.addressOf(name);
      this.#mapStack();
      return callTask(this.#host.processor, name, entry, args, options);
    }, options);
  }

  /** Refuses a name that the program does not define. */
  addressOf(name: string): bigint {
    const address = this.symbols.get(name);
    if (address !== undefined) return address;
    const hint = didYouMean(String(name), this.symbols.keys()) || this.#listFunctions();
    throw new InputError(`${this.#file} has no symbol "${name}"${hint}`);
  }

  /** The source line of the instruction at an address. */
  lineAt(address: bigint): number | undefined {
    return this.#image.lineAt?.(address);
  }

  /** An address by its symbol and its line, as far as they are known: `gemm+0x1c, gemm.s:12`. */
  locate(address: bigint): string | undefined {
    const outside = this.#imports.routineAt(address) ?? this.#imports.undefinedAt(address);
    if (outside) return outside;
    const section = this.#image.sections.find(
      ({ address: start, size }) => start <= address && address < start + BigInt(size),
    );
    if (!section) return undefined;
    const line = this.lineAt(address);
    let [name, start] = [line ? "" : section.name, section.address];
    for (const symbol of this.#image.symbols) if (start <= symbol[1] && symbol[1] <= address) [name, start] = symbol;
    const symbol = name && (start === address ? name : `${name}+${hex(address - start)}`);
    return [symbol, line && `${this.#file}:${line}`].filter(Boolean).join(", ");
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
      throw new InputError(`${this.#file} has no _start, so name a function to call${this.#listFunctions()}`);
    const { state } = this.#host.processor;
    const sp = STACK_TOP - BigInt(START_UP_BYTES);
    this.#mapStack();
    state.memory.write(sp, new Uint8Array(START_UP_BYTES));
    state.set("sp", sp);
    state.set("x30", 0n);
    calleeSaved(state.cpu);
    return { entry, endsAt: () => false, result: (status) => status ?? 0 };
  }

  #listFunctions(): string {
    const { processor } = this.#host;
    const names = [...this.symbols]
      .filter(([, address]) => processor.wordAt(address) !== undefined)
      .map(([name]) => name);
    const shown = this.#image.lineAt ? names.slice(0, 8) : names.slice(-8);
    return names.length > 0 ? `; it has ${shown.join(", ")}${names.length > shown.length ? " and more" : ""}` : "";
  }

  #map(region: RegionOptions): void {
    this.#regions.push(this.#host.processor.state.memory.map(region));
  }

  /** The programs in one memory share a stack. */
  #mapStack(): void {
    if (!this.#host.processor.state.memory.regionAt(STACK_TOP - 1n))
      this.#map({ name: "the stack", address: STACK_TOP - BigInt(STACK_BYTES), size: STACK_BYTES });
  }

  #explain(fault: Fault): Fault {
    const { kind, badAddress, site } = fault;
    if (!site) return fault;
    const link = this.#host.processor.state.get("x30");
    const isOutside = this.#imports.routineAt(site.address) ?? this.#imports.undefinedAt(site.address);
    const caller = isOutside && this.locate(link - 4n);
    const place = caller ? `${site.place}, called from ${caller}` : site.place;
    const missing = badAddress === undefined ? undefined : this.#imports.undefinedAt(badAddress);
    let { reason } = fault;
    if (missing) reason = `the symbol "${missing}" is not defined in ${this.#file}; link its definition in`;
    else if (
      this.kind === "executable" &&
      site.word === undefined &&
      (site.address === 0n || this.locate(site.address - 4n))
    )
      reason += "; a program with _start must end with the exit system call (x8 = 93)";
    return new Fault(kind, reason, badAddress).at({ ...site, place });
  }
}
