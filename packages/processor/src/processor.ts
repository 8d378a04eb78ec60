import type { Decoded, Registry } from "@bfsim/registry";
import { type Cpu, Fault, InputError, Interruption, isFault, type Observer, type State } from "@bfsim/state";
import { blamePlugin } from "./binder.js";
import { Block, compileBlock } from "./block.js";
import { CodeCache, type Configuration } from "./code-cache.js";
import { CodeSource } from "./code-source.js";

/** Some seconds of an endless loop, and more than a full-size layer takes. */
export const DEFAULT_STEP_LIMIT = 1_000_000_000;

/** A block is compiled on this entry. That costs about as much as interpreting it so often. */
const HOT_ENTRIES = 200;
const LONGEST_BLOCK = 48;
/** A compiled loop returns this often, so that the engine can replace its code with better. */
const LONGEST_STAY = 4096;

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
  readonly #cache: CodeCache;
  readonly #written: Set<string> | undefined;
  /** A prefix that a pause parted from the instruction at `next`. */
  #pending: { readonly prefix: Decoded; readonly next: bigint } | undefined;

  constructor(registry: Registry, state: State, { checkUnwritten = false }: ProcessorOptions = {}) {
    this.state = state;
    this.registry = registry;
    this.#cpu = state.cpu;
    this.#cpu.clock = () => BigInt(this.steps);
    this.#source = new CodeSource(state.memory);
    this.#cache = new CodeCache(registry, state.cpu);
    this.#written = checkUnwritten ? new Set() : undefined;
    this.#watch();
  }

  get observer(): Observer | undefined {
    return this.#cpu.observer;
  }

  set observer(observer: Observer | undefined) {
    this.#cpu.observer = observer;
    this.#watch();
  }

  /**
   * Puts words at the PC without mapping them: the run finishes when the PC leaves them.
   * With no words, instructions come from executable memory alone.
   */
  load(words?: Iterable<number>): void {
    this.#source.load(words, this.state.get("pc"));
    this.#pending = undefined;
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
    const reason = `still running after ${stepLimit} steps; if this is no endless loop, raise the step limit`;
    throw this.#located(new Fault("step-limit", reason), this.state.get("pc"));
  }

  /** Runs at most `steps` instructions from the PC. */
  advance(steps: number): Outcome {
    if (!(steps >= 0) || Math.floor(steps) !== steps)
      throw new InputError(`expected a whole number of steps, not ${steps}`);
    const cpu = this.#cpu;
    const last = this.steps + steps;
    let configuration = this.#cache.current(this.#source.version);
    let block: Block | undefined;
    while (this.steps < last) {
      const { words, pcIndex } = cpu;
      cpu.interruption = Interruption.none;
      const prefix = this.#pending && this.#pending.next === this.state.get("pc") ? this.#pending.prefix : undefined;
      // After a pending prefix the first step is checked against it, so that block is not for keeping.
      block = prefix
        ? new Block(words[pcIndex], words[pcIndex + 1])
        : configuration.blockAt(words[pcIndex], words[pcIndex + 1], block);
      if (block.steps.length === 0 && !this.#extend(block, configuration, prefix)) return this.#finish();
      this.#runBlock(block, configuration, Math.min(last - this.steps, LONGEST_STAY) | 0);
      if (cpu.interruption & Interruption.halted) return "halted";
      if (cpu.interruption & Interruption.reconfigured) {
        configuration = this.#cache.current(this.#source.version);
        block = undefined;
      }
    }
    return this.#isAtEnd(this.state.get("pc")) ? "finished" : "paused";
  }

  #runBlock(block: Block, configuration: Configuration, budget: number): void {
    const cpu = this.#cpu;
    if (++block.entries === HOT_ENTRIES && !cpu.observer) block.compiled = compileBlock(block, cpu);
    try {
      this.steps +=
        block.compiled && budget >= block.steps.length
          ? block.compiled(budget)
          : this.#interpret(block, configuration, budget);
    } catch (error) {
      this.steps += block.takenBeforeThrow + block.completed;
      block.takenBeforeThrow = 0;
      this.#leave(block);
      throw this.#explained(error, block);
    }
    if (cpu.interruption & Interruption.jumped) {
      this.branched = true;
      this.#pending = undefined;
    } else this.#leave(block);
  }

  #interpret(block: Block, configuration: Configuration, budget: number): number {
    const cpu = this.#cpu;
    const { steps, prefixes } = block;
    for (block.completed = 0; block.completed < budget && !cpu.interruption; block.completed++) {
      const index = block.completed;
      if (index === steps.length) {
        const prefix = prefixes[index - 1];
        if (block.compiled || (index >= LONGEST_BLOCK && !prefix) || !this.#extend(block, configuration, prefix)) break;
      }
      steps[index]();
    }
    return block.completed;
  }

  #extend(block: Block, { binder }: Configuration, prefix: Decoded | undefined): boolean {
    const address = block.addressOf(block.steps.length);
    const word = this.#source.fetch(address);
    if (word === undefined) return false;
    const decoded = this.registry.decode(word);
    block.steps.push(binder.bind(word, address, prefix));
    block.words.push(word);
    block.prefixes.push(decoded?.instruction.constrainsNext && decoded);
    return true;
  }

  /** Moves the PC past the instructions that the block completed. */
  #leave(block: Block): void {
    const { words, pcIndex } = this.#cpu;
    const { low, high, completed } = block;
    const next = (low + 4 * completed) | 0;
    words[pcIndex] = next;
    words[pcIndex + 1] = next >>> 0 < low >>> 0 ? high + 1 : high;
    if (completed === 0) return;
    const prefix = block.prefixes[completed - 1];
    this.#pending = prefix && { prefix, next: block.addressOf(completed) };
  }

  #isAtEnd(pc: bigint): boolean {
    return pc === this.exitAddress || (this.#source.hasWords && this.#source.fetch(pc) === undefined);
  }

  #finish(): Outcome {
    const pc = this.state.get("pc");
    if (this.#isAtEnd(pc)) return "finished";
    throw this.#located(new Fault("memory", this.#source.whyEmpty(pc), pc), pc);
  }

  #explained(error: unknown, block: Block): unknown {
    if (isFault(error)) return this.#located(error, block.addressOf(block.completed));
    return error instanceof InputError ? error : blamePlugin(this.registry, block.words[block.completed], error);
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
        else if (written?.has(name) === false) throw new Fault("unwritten", `reads ${name}, which nothing has written`);
        if (!isSilent) observer?.register?.(access, name);
      });
  }
}
