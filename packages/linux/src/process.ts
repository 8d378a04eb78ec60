import type { Outcome, Processor, RunOptions } from "@bfsim/processor";
import { type Fault, InputError, isFault } from "@bfsim/state";
import { hex, stepLimitFault } from "@bfsim/state/internal";
import { systemCall } from "./calls/index.js";
import { absolute, baseName } from "./files/paths.js";
import { directoryOf } from "./files/surroundings.js";
import type { LoadedImage } from "./images.js";
import { type Exit, Kernel } from "./kernel.js";
import { launch } from "./loader.js";
import type { ProcessOptions } from "./options.js";
import { HIGHEST_SIGNAL, Sender, Signal, signalFor } from "./signal-numbers.js";
import type { Task, Thread } from "./thread.js";

const DEFAULT_MEMORY_LIMIT = 3 * 2 ** 30;
/** The most that the processor is asked for at once. */
const LONGEST_SLICE = 2 ** 30;

/** A Linux process, on a processor whose state is otherwise empty. */
export class Process {
  readonly processor: Processor;
  /**
   * Sees each fault before it becomes a signal, with the PC at the instruction. `retry` goes on from the PC, whatever
   * it now is, and `halt` ends `advance` and leaves the instruction to be tried again.
   */
  onFault: ((fault: Fault) => "signal" | "retry" | "halt") | undefined;
  /** Told when the program's own loader maps a library, before any of its code runs. */
  onImage: ((image: LoadedImage) => void) | undefined;
  /** Told when another thread's registers have been put in the state. */
  onSwitch: ((thread: Thread) => void) | undefined;
  /**
   * Sees each signal that is about to be acted on, with its thread's registers in the state. `halt` ends `advance`,
   * and the next one delivers the signal, unless `dropSignal` comes first.
   */
  onSignal: ((signal: number, fault?: Fault) => "deliver" | "halt") | undefined;
  /** Told of the first byte of a buffer that a system call cannot reach. The call then fails, or moves fewer bytes. */
  onUnreachable: ((address: bigint, access: "read" | "write") => void) | undefined;
  readonly #kernel: Kernel;

  /** Loads an executable, static or dynamic, and runs nothing yet. */
  constructor(processor: Processor, program: Uint8Array, options: ProcessOptions = {}) {
    const { path: file = "/program", args = [], env = {}, memoryLimit = DEFAULT_MEMORY_LIMIT } = options;
    const variables = Object.entries(env).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`));
    const path = absolute(file, directoryOf(options));
    const start = { bytes: program, file, path, args: [file, ...args], env: variables };
    this.processor = processor;
    processor.state.memory.limit = memoryLimit;
    this.#kernel = new Kernel(processor, start, options);
    launch(this.#kernel, start);
    processor.load();
    processor.locate ??= (address) => this.#locate(address);
    this.#kernel.space.onImage = (image) => this.onImage?.(image);
    this.#kernel.user.onUnreachable = (address, access) => this.onUnreachable?.(address, access);
    this.#kernel.scheduler.onSwitch = (thread) => this.onSwitch?.(thread);
    this.#kernel.signals.holds = (signal, fault) => this.onSignal?.(signal, fault) === "halt";
  }

  /** How it ended, once it has. */
  get exit(): Exit | undefined {
    return this.#kernel.exit;
  }

  /** The program, its loader, and the libraries that are mapped now. */
  get images(): readonly LoadedImage[] {
    return [...this.#kernel.space.images];
  }

  get threads(): readonly Thread[] {
    return [...this.#kernel.scheduler.threads];
  }

  /** The thread whose registers are in the state. */
  get thread(): Thread {
    return this.#kernel.scheduler.loaded;
  }

  /** Puts a thread's registers in the state, to be read or changed. The order of turns stays as it was. */
  select(thread: Thread): void {
    if (!this.threads.includes(thread)) throw new InputError(`thread ${thread.id} is not running in this process`);
    this.#kernel.scheduler.load(thread as Task);
  }

  /** From now on, other threads run only while all of these wait. With none, all take turns again. */
  favour(threads: readonly Thread[]): void {
    this.#kernel.scheduler.favoured = [...threads];
  }

  /** Forgets the signal at which `onSignal` halted it. An instruction that faulted is then tried again. */
  dropSignal(): void {
    this.#kernel.signals.held = undefined;
  }

  /** Sends a signal to the process or to one thread. It is acted on when the process next runs. */
  kill(signal: number, thread?: Thread): void {
    if (!Number.isInteger(signal) || signal < 1 || signal > HIGHEST_SIGNAL)
      throw new InputError(`a signal is a number from 1 to ${HIGHEST_SIGNAL}, not ${signal}`);
    this.#kernel.signals.raise(signal, Sender.user, thread as Task | undefined);
  }

  /** Ends it in this way, with no signal that it could handle. Any of its callbacks may do this. */
  end(exit: Exit): void {
    this.#kernel.exit ??= exit;
    this.processor.halt();
  }

  /** Runs it to its end. There is no step limit unless one is given. */
  run({ stepLimit = Number.POSITIVE_INFINITY }: RunOptions = {}): Exit {
    const { processor } = this;
    try {
      const outcome = this.advance(stepLimit);
      if (this.exit) return this.exit;
      if (outcome !== "paused") throw new InputError("the process was halted; use advance to stop it and go on");
      const address = processor.state.get("pc");
      const word = processor.wordAt(address);
      const text = word === undefined ? undefined : processor.registry.print(word);
      throw stepLimitFault(stepLimit).at({ address, word, text, place: processor.locate?.(address) });
    } finally {
      this.close();
    }
  }

  /**
   * Runs at most `steps` instructions, of whichever threads have their turns. How a run is cut into calls changes
   * nothing in it. An SVC with an immediate other than zero goes to the CPU's own supervisor, if it has one.
   */
  advance(steps: number): Outcome | "exited" {
    if (!(steps >= 0) || Math.floor(steps) !== steps)
      throw new InputError(`expected a whole number of steps, not ${steps}`);
    const kernel = this.#kernel;
    const { processor, scheduler } = kernel;
    if (!kernel.exit) kernel.signals.release();
    // Faults and idle rounds count too, or a program could go round for ever without completing an instruction.
    for (let left = steps; !kernel.exit; ) {
      if (!kernel.signals.held) this.#prepare();
      if (kernel.exit) break;
      if (kernel.signals.held) return "halted";
      if (left <= 0) return "paused";
      const before = processor.steps;
      const outcome = scheduler.current.wait
        ? "paused"
        : this.#runSlice(Math.min(left, Math.max(scheduler.stepsLeft, 0)));
      if (outcome !== "paused" && !kernel.exit) return outcome;
      left -= Math.max(processor.steps - before, 1);
    }
    this.close();
    return "exited";
  }

  /** Ends it, if it has not ended, and closes its files. Its memory and registers can still be read. */
  close(): void {
    const { space, descriptors } = this.#kernel;
    this.#kernel.die(Signal.kill, "the process was closed");
    try {
      space.close();
    } finally {
      for (const number of descriptors.numbers) descriptors.close(number);
    }
  }

  /** Finds the thread to run and puts it in the state, unless the process ends or a signal is held back first. */
  #prepare(): void {
    const kernel = this.#kernel;
    const { scheduler, signals } = kernel;
    const isAlive = scheduler.choose(() => {
      signals.deliver();
      return !kernel.exit && !signals.held;
    });
    if (isAlive) scheduler.load(scheduler.current);
    else if (!kernel.exit && !signals.held) kernel.exit = { status: 1, reason: this.#describeDeadlock() };
  }

  /** A system call is made after the processor has stopped, when every register is up to date and may be changed. */
  #runSlice(steps: number): Outcome {
    const { processor } = this;
    const { cpu } = processor.state;
    const outer = cpu.supervisor;
    let isCalling = false;
    cpu.supervisor = (immediate) => {
      if (outer && immediate !== 0) return outer(immediate);
      isCalling = true;
      cpu.halt();
    };
    let outcome: Outcome;
    try {
      outcome = processor.advance(Math.min(steps, LONGEST_SLICE));
    } catch (error) {
      if (!isFault(error)) throw error;
      return this.#takeFault(error);
    } finally {
      cpu.supervisor = outer;
    }
    if (!isCalling) return outcome;
    systemCall(this.#kernel);
    return "paused";
  }

  #takeFault(fault: Fault): Outcome {
    const { state, signals } = this.#kernel;
    const choice = this.onFault?.(fault) ?? "signal";
    if (choice === "halt") return "halted";
    if (choice === "retry") return "paused";
    const info = signalFor(fault, state.get("pc"), state.memory);
    if (!info) throw fault;
    signals.force(info, fault);
    return "paused";
  }

  #describeDeadlock(): string {
    const kernel = this.#kernel;
    const lines = kernel.scheduler.threads.map((thread) => {
      kernel.scheduler.load(thread);
      return `  thread ${thread.id} waits ${thread.waiting}, at ${kernel.where()}`;
    });
    return ["deadlock: every thread waits, and nothing can wake any of them", ...lines].join("\n");
  }

  #locate(address: bigint): string | undefined {
    const image = this.#kernel.space.images.find(({ start, end }) => start <= address && address < end);
    return image && `${baseName(image.path)}+${hex(address - image.bias)}`;
  }
}
