import type { Registry } from "@bfsim/registry";
import { type Cpu, Fault, InputError, Interruption, isFault, type Observer, type State } from "@bfsim/state";
import { controlOf, stepLimitFault } from "@bfsim/state/internal";
import { CallChecker, type CallCheckOptions, type CallRecords } from "./call-checker.js";
import { CodeSource } from "./code-source.js";
import { Engine } from "./engine.js";
import { bothObservers } from "./observers.js";
import type { Interceptor } from "./probes.js";

/** Some seconds of an endless loop, and more than a full-size layer takes. */
export const DEFAULT_STEP_LIMIT = 1_000_000_000;

export interface ProcessorOptions {
  /** Makes reading an X, Z or P register or a ZA vector that nothing has written an `unwritten` fault. */
  readonly checkUnwritten?: boolean;
}

export interface RunOptions {
  /** Raises a `step-limit` fault rather than run more instructions than this. */
  readonly stepLimit?: number;
}

/** `finished`: the PC reached the end of the code. `halted`: something called `halt`. `paused`: the steps ran out. */
export type Outcome = "finished" | "halted" | "paused";

/** Runs instructions on a state. A `Fault` that it throws leaves the PC at the instruction, which changed nothing. */
export class Processor {
  readonly state: State;
  readonly registry: Registry;
  /** How many instructions it has completed. */
  steps = 0;
  /** Whether a branch has been taken since `load`. */
  branched = false;
  /** An address with no code, which finishes the run when the PC reaches it. */
  exitAddress: bigint | undefined;
  /** Names an address in the messages of faults: by its symbol, or its line. */
  locate: ((address: bigint) => string | undefined) | undefined;
  readonly #cpu: Cpu;
  readonly #source: CodeSource;
  readonly #engine: Engine;
  readonly #written: Set<string> | undefined;

  constructor(registry: Registry, state: State, { checkUnwritten = false }: ProcessorOptions = {}) {
    this.state = state;
    this.registry = registry;
    this.#cpu = state.cpu;
    // V8 puts a function that is written straight into a property among its long-lived objects. From there it would keep
    // each short-lived processor, with all that it has bound, until the next full collection.
    this.#cpu.clock = this.#clock.bind(this);
    this.#source = new CodeSource(state.cpu);
    this.#engine = new Engine(registry, state.cpu, this.#source, this);
    this.#written = checkUnwritten ? new Set() : undefined;
    this.#watch();
  }

  #clock(): bigint {
    return BigInt(this.steps);
  }

  get observer(): Observer | undefined {
    return this.#cpu.observer;
  }

  set observer(observer: Observer | undefined) {
    this.#cpu.observer = observer;
    this.#watch();
  }

  /** Adds an observer to the one, plain or unusual, that it may have. Gives the function that takes it away. */
  observe(observer: Observer): () => void {
    const earlier = this.observer;
    this.observer = bothObservers(earlier ?? this.unusualObserver, observer);
    return () => {
      this.observer = earlier;
    };
  }

  /**
   * An observer that leaves compiled code on. It is shown only floating-point instructions, and of those only the ones
   * that are interpreted. Among them is each that makes a NaN or an infinity, overflows, underflows or flushes a value.
   * A tile may be shown a row at a time. It sees nothing while `observer` is set.
   */
  get unusualObserver(): Observer | undefined {
    return this.#engine.probes.unusualObserver;
  }

  set unusualObserver(observer: Observer | undefined) {
    this.#engine.probes.unusualObserver = observer;
    this.#rebindAll();
  }

  /**
   * Calls a handler each time that the run comes to an address, before the instruction there. If the handler gives an
   * address, the run goes on there instead. If it calls `halt`, the instruction waits for the next run, which does not
   * call the handler for it again. The result removes the handler.
   */
  intercept(address: bigint, handler: Interceptor): () => void {
    const { probes, cache } = this.#engine;
    const change = (handlers: readonly Interceptor[]): void => {
      if (handlers.length > 0) probes.interceptors.set(address, handlers);
      else probes.interceptors.delete(address);
      cache.forget(address, address + 4n);
    };
    change([...(probes.interceptors.get(address) ?? []), handler]);
    return () => change(probes.interceptors.get(address)?.filter((other) => other !== handler) ?? []);
  }

  /**
   * From now on, compares at each return what the callee must preserve with what it was at the call, and checks that SP
   * is aligned wherever it is a base. The records of calls take a region of 16 MiB at the top of the address space.
   */
  checkCalls(options: CallCheckOptions): CallRecords {
    const checker = new CallChecker(this.#cpu, options);
    this.#engine.probes.callChecker = checker;
    this.#rebindAll();
    return checker;
  }

  #rebindAll(): void {
    this.#engine.cache.clear();
    controlOf(this.#cpu).interruption |= Interruption.reconfigured;
  }

  /**
   * Puts words at the PC without mapping them: the run finishes when the PC leaves them.
   * With no words, instructions come from executable memory alone.
   */
  load(words?: Iterable<number>): void {
    this.#source.load(words, this.state.get("pc"));
    this.#engine.forgetPrefix();
    this.branched = false;
  }

  /** The word that an instruction fetch from this address gets. */
  wordAt(address: bigint): number | undefined {
    const word = this.#source.fetch(address);
    return word === undefined ? undefined : word >>> 0;
  }

  /** Ends the run after the current instruction. For observers and supervisors. */
  halt(): void {
    this.#cpu.halt();
  }

  /** Runs one instruction. */
  step(): Outcome {
    return this.advance(1);
  }

  /** Runs from the PC to the end. */
  resume({ stepLimit = DEFAULT_STEP_LIMIT }: RunOptions = {}): Outcome {
    const outcome = this.advance(stepLimit);
    if (outcome !== "paused") return outcome;
    throw this.#located(stepLimitFault(stepLimit), this.state.get("pc"));
  }

  /** Runs at most `steps` instructions from the PC. */
  advance(steps: number): Outcome {
    if (!(steps >= 0) || Math.floor(steps) !== steps)
      throw new InputError(`expected a whole number of steps, not ${steps}`);
    const ending = this.#engine.run(steps);
    if (ending === "halted") return ending;
    const pc = this.state.get("pc");
    if (typeof ending === "object") throw isFault(ending.error) ? this.#located(ending.error, pc) : ending.error;
    if (this.#isAtEnd(pc)) return "finished";
    if (ending === "paused") return ending;
    throw this.#located(new Fault("memory", this.#source.whyEmpty(pc), pc), pc);
  }

  #isAtEnd(pc: bigint): boolean {
    return pc === this.exitAddress || (this.#source.hasWords && this.#source.fetch(pc) === undefined);
  }

  /** Under `checkUnwritten`, makes these registers, such as `x1` or `z0`, count as unwritten again. */
  forgetWrites(registers: Iterable<string>): void {
    for (const name of registers) this.#written?.delete(name);
  }

  #located(fault: Fault, address: bigint): Fault {
    const word = this.wordAt(address);
    const text = word === undefined ? undefined : this.registry.print(word);
    return fault.at({ address, word, text, place: this.locate?.(address) });
  }

  #watch(): void {
    const cpu = this.#cpu;
    const written = this.#written;
    const { observer } = cpu;
    cpu.watcher =
      (written || observer?.register) &&
      ((access, name, isSilent) => {
        if (access === "write") written?.add(name);
        // A silent read only saves the register, which is not using it.
        else if (written?.has(name) === false && !isSilent)
          throw new Fault("unwritten", `reads ${name}, which nothing has written`);
        if (!isSilent || access === "read") observer?.register?.(access, name);
      });
  }
}
