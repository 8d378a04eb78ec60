import { readElfHeaders } from "@bfsim/elf";
import type { FileSystem, Process } from "@bfsim/linux";
import { loadLinux } from "@bfsim/linux/internal";
import { DEFAULT_STEP_LIMIT, type Outcome, type Processor } from "@bfsim/processor";
import { Fault, InputError, isFault, type Snapshot } from "@bfsim/state";
import { type Image, START_OF_C_LIBRARY } from "../load/image.js";
import { type Demangle, Names } from "../names.js";
import { quietly } from "../quietly.js";
import type { Task } from "../run.js";
import { NO_WRITE, type Write } from "../system-calls.js";
import { imageOfProcess } from "./image.js";
import { launcherFor } from "./launcher.js";
import type { ElfInput, Plan } from "./plan.js";

const FOLDER = "/program";
const BRK = 0xd420_0000;
/** A process keeps to these addresses, apart from an executable that has its own and the heap that follows it. */
const PROCESS_ADDRESSES = [0xaaaa_aaaa_0000n, 2n ** 48n] as const;
const LONGEST_COMPLAINT = 1000;

export interface HostedOptions {
  readonly sysroot?: FileSystem;
  readonly write?: Write;
  readonly demangle?: Demangle;
}

const baseName = (file: string): string => file.replace(/^.*[\\/]/, "").replace(/[\s:$]/g, "_");
const pathOf = ({ file }: ElfInput): string => `${FOLDER}/${baseName(file)}`;

/** A Linux process that is run up to its `main`, and whose functions are then called in place of that. */
export class Hosted {
  readonly #process: Process;
  readonly #first: { readonly pc: bigint; readonly sp: bigint };
  #atMain: { readonly registers: Snapshot; readonly threadPointer: bigint } | undefined;
  #failure: unknown;
  /** What it writes to standard error while it starts, which is where its loader says what it lacks. */
  #complaint: string | undefined;

  constructor(
    private readonly processor: Processor,
    private readonly plan: Plan,
    private readonly options: HostedOptions,
  ) {
    const { state, locate } = processor;
    const { kind, main, libraries } = plan;
    const given = kind === "library" ? [main, ...libraries] : libraries;
    if (state.memory.regionAt(PROCESS_ADDRESSES[1] - 1n))
      throw new InputError(
        `${main.file}: this machine already holds a program with a C library; unload it, or use another machine`,
      );
    const { MemoryFiles, Process } = loadLinux();
    const files = new MemoryFiles(Object.fromEntries(given.map(({ file, contents }) => [baseName(file), contents])), {
      readOnly: true,
    });
    const registers = state.snapshot({ memory: false });
    try {
      this.#process = new Process(processor, kind === "library" ? launcherFor(given.map(pathOf)) : main.contents, {
        path: baseName(main.file),
        env: kind === "dynamic" && given.length > 0 ? { LD_PRELOAD: given.map(pathOf).join(":") } : {},
        folders: { [FOLDER]: files },
        directory: "/tmp",
        sysroot: options.sysroot,
        memoryLimit: state.memory.limit,
        write: (bytes, descriptor) => this.#write(bytes, descriptor),
      });
      this.#first = { pc: state.get("pc"), sp: state.get("sp") };
    } catch (error) {
      this.#unmapShared();
      throw error;
    } finally {
      state.restore(registers);
      processor.locate = locate;
    }
    try {
      // Its loader chooses where the libraries go, so until that has run their symbols have no addresses.
      if (kind !== "static") this.prepare();
    } catch (error) {
      this.unload();
      throw error;
    }
  }

  get images(): Process["images"] {
    return this.#process.images;
  }

  image(): Image {
    const { images } = this.#process;
    if (this.plan.kind !== "library") return imageOfProcess("executable", images);
    const isOwn = ({ path }: { path: string }): number => Number(path === pathOf(this.plan.main));
    return imageOfProcess(
      "library",
      images.toSorted((a, b) => isOwn(b) - isOwn(a)),
    );
  }

  /** Runs the loader, the C library's start-up and the constructors, the first time. */
  prepare(): void {
    const { state } = this.processor;
    if (this.#failure) throw this.#failure;
    if (this.#process.exit) throw new InputError(`${this.plan.main.file} has ended; load it again`);
    try {
      this.#atMain ??= quietly(this.processor, () => this.#runToMain());
    } catch (error) {
      this.#failure = error;
      throw error;
    }
    state.set("tpidr_el0", this.#atMain.threadPointer);
    // In a call, a fault is what the caller wants to hear of, not something for the program to handle.
    this.#process.onFault = (fault) => {
      throw fault;
    };
  }

  /** Goes on into `main`, and so to the program's end. */
  mainTask(): Task<number> {
    const { state } = this.processor;
    if (this.#atMain) state.restore(this.#atMain.registers);
    this.#process.onFault = undefined;
    return { entry: state.get("pc"), endsAt: () => false, result: (status) => status ?? 0 };
  }

  /** Gives the exit status if the program exits, and throws if a signal ends it. */
  advance(steps: number): Outcome | number {
    const outcome = this.#process.advance(steps);
    const { status = 0, reason, fault } = this.#process.exit ?? {};
    if (outcome !== "exited") return outcome;
    if (reason === undefined) return status;
    throw fault ?? new Fault("system-call", reason);
  }

  unload(): void {
    const [program] = this.#process.images;
    this.#process.close();
    this.#unmapShared();
    const { memory } = this.processor.state;
    if (!program || program.start >= PROCESS_ADDRESSES[0]) return;
    memory.unmapRange(program.start, Number(program.end - program.start));
    for (const region of memory.regionsIn(program.end, 2 ** 32))
      if (region.name === "the heap" || region.name === program.path) memory.unmap(region);
  }

  #unmapShared(): void {
    const [start, end] = PROCESS_ADDRESSES;
    this.processor.state.memory.unmapRange(start, Number(end - start));
  }

  #write(bytes: Uint8Array, descriptor: 1 | 2): void {
    const { write } = this.options;
    const isComplaint = this.#complaint !== undefined && descriptor === 2;
    if (isComplaint) this.#complaint = (this.#complaint + new TextDecoder().decode(bytes)).slice(-LONGEST_COMPLAINT);
    if (write) write(bytes, descriptor);
    else if (!isComplaint) throw new Fault("system-call", NO_WRITE);
  }

  #runToMain(): { registers: Snapshot; threadPointer: bigint } {
    const { state } = this.processor;
    const [program] = this.#process.images;
    for (const [name, value] of Object.entries({ ...this.#first, x0: 0n, x30: 0n })) state.set(name, value);
    this.processor.load();
    this.#complaint = "";
    try {
      this.#runTo(readElfHeaders(program.bytes).entry + program.bias);
      const start = this.image().symbols.findLast(({ name }) => name === START_OF_C_LIBRARY);
      if (this.plan.kind !== "library" && start) {
        this.#runTo(start.address);
        // Its first argument is `main`, which a stripped program has no symbol for.
        this.#runTo(state.get("x0"));
      }
    } catch (error) {
      throw isFault(error) ? this.#located(error) : error;
    } finally {
      this.#complaint = undefined;
    }
    return { registers: state.snapshot({ memory: false }), threadPointer: state.get("tpidr_el0") };
  }

  #runTo(address: bigint): void {
    const { state } = this.processor;
    const { file } = this.plan.main;
    const word = state.memory.read(address, 4);
    state.memory.write(address, Uint32Array.of(BRK));
    this.#process.onFault = (fault) => (fault.site?.address === address ? "halt" : "signal");
    try {
      const outcome = this.advance(DEFAULT_STEP_LIMIT);
      if (outcome === "halted") return;
      if (typeof outcome !== "number")
        throw new Fault("step-limit", `${file} is still starting after ${DEFAULT_STEP_LIMIT} steps`);
      const complaint = this.options.write ? "" : this.#complaint?.trim();
      const remedy = outcome === 127 ? "; a library that it needs must be in the sysroot, or be linked with it" : "";
      throw new InputError(
        `${file} exits with status ${outcome} as it starts${complaint ? ` (${complaint})` : ""}${remedy}`,
      );
    } finally {
      if (state.memory.regionAt(address)) state.memory.write(address, word);
    }
  }

  #located({ kind, reason, badAddress, site }: Fault): Fault {
    const { file } = this.plan.main;
    const fault = new Fault(kind, `${reason} (as ${file} starts)`, badAddress);
    return site
      ? fault.at({ ...site, place: new Names(file, this.image(), this.options.demangle).locate(site.address) })
      : fault;
  }
}
