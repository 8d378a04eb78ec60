import { accessedAddresses } from "@bfsim/behaviour/internal";
import type { Compiler } from "@bfsim/compiler";
import { entranceOf, type Host } from "@bfsim/compiler/program";
import type { Decoded, Registry } from "@bfsim/registry";
import { type Cpu, InputError, Interruption, isFault } from "@bfsim/state";
import { controlOf, type RunControl } from "@bfsim/state/internal";
import { blamePlugin } from "./binder.js";
import { CodeCache } from "./code-cache.js";
import type { CodeSource } from "./code-source.js";
import { canCompile, createCompiler } from "./compiling.js";
import type { Configuration } from "./configuration.js";
import type { PlacedInstruction } from "./placed-instruction.js";
import { NOT_RUN, Probes } from "./probes.js";

/** Code is compiled when it has been jumped to this often, which has then cost about as much as compiling will. */
const HOT = 64;
/** The compiler's own code is slow at first. Warming it up takes about as long as interpreting this many instructions. */
const WORK_BEFORE_COMPILING = 40_000;
/** Interpreting this many lanes takes as long as one plain instruction. */
const LANES_AN_INSTRUCTION = 2;
/** An instruction with this many lanes is given to its kernel, outside any region, once it has written so many in all. */
const FEWEST_KERNEL_LANES = 32;
const LANES_BEFORE_KERNEL = 512;
/** No instruction has an address with this low half. */
const NO_RETURN = 1;

/** In plain instructions, over all the processors that share this compiler's code. */
let workInterpreted = 0;

/** Why a run has ended: the steps ran out, something called `halt`, the PC has no code, or an instruction threw. */
export type Ending = "paused" | "halted" | "no-code" | { readonly error: unknown };

/** What the engine keeps up to date in its processor. */
export interface Progress {
  steps: number;
  branched: boolean;
}

/** Interprets instructions, finds the hot ones, and passes control to their compiled code and back. */
export class Engine implements Host {
  code!: Configuration;
  readonly #registry: Registry;
  readonly #cpu: Cpu;
  readonly #control: RunControl;
  readonly #progress: Progress;
  readonly probes: Probes;
  readonly cache: CodeCache;
  #compiler: Compiler | undefined;
  #mayCompile = false;
  #limit = 0;
  #ending: Ending | undefined;
  /** A prefix that has run, and the address of the instruction that it constrains. */
  #pending: { readonly prefix: Decoded; readonly address: bigint } | undefined;

  constructor(registry: Registry, cpu: Cpu, source: CodeSource, progress: Progress) {
    this.#registry = registry;
    this.#cpu = cpu;
    this.#control = controlOf(cpu);
    this.#progress = progress;
    this.probes = new Probes(cpu, () => progress.steps);
    this.cache = new CodeCache(registry, cpu, source, this.probes, (instructions) =>
      instructions ? this.#compiler?.forget(instructions) : this.#compiler?.forgetAll(),
    );
  }

  get remaining(): number {
    return this.#limit - this.#progress.steps;
  }

  get showsUnusual(): boolean {
    return this.probes.unusualObserver !== undefined;
  }

  forgetPrefix(): void {
    this.#pending = undefined;
  }

  /** Runs at most `steps` instructions. If one throws, the PC is left at it. */
  run(steps: number): Ending {
    const cpu = this.#cpu;
    // A supervisor may run the processor from within one of its steps.
    const [outerLimit, couldCompile] = [this.#limit, this.#mayCompile];
    this.#limit = this.#progress.steps + steps;
    this.#mayCompile = !cpu.observer && !cpu.watcher && canCompile(cpu);
    this.code = this.cache.current();
    while (this.interpret(NO_RETURN)) {
      this.#compiler?.run();
      if (this.#ending) break;
    }
    const ending = this.#ending as Ending;
    this.#ending = undefined;
    this.#limit = outerLimit;
    this.#mayCompile = couldCompile;
    return ending;
  }

  addSteps(count: number): void {
    this.#progress.steps += count;
    if (count > 0) this.#pending = undefined;
  }

  noteBranch(): void {
    this.#progress.branched = true;
  }

  interpret(returnLow: number, first?: PlacedInstruction): boolean {
    try {
      return this.#interpret(returnLow, first);
    } catch (error) {
      return this.#end({ error });
    }
  }

  interpretOne(instruction: PlacedInstruction, runRows?: (runRow: (row: number) => void) => void): boolean {
    try {
      this.code.refresh(instruction);
      const { step, runRow } = instruction.binding;
      const interruption = this.#execute(instruction, runRows && runRow ? () => runRows(runRow) : step);
      return interruption & Interruption.halted ? this.#end("halted") : true;
    } catch (error) {
      return this.#end({ error });
    }
  }

  addressesOf(instruction: PlacedInstruction): bigint[] {
    this.code.refresh(instruction);
    instruction.addresses ??= accessedAddresses(this.#cpu, instruction.statements ?? []);
    return instruction.addresses();
  }

  #end(ending: Ending): false {
    this.#ending = ending;
    return false;
  }

  #interpret(returnLow: number, first: PlacedInstruction | undefined): boolean {
    const progress = this.#progress;
    if (progress.steps >= this.#limit) return this.#end("paused");
    let instruction = first ?? this.#atPc();
    if (instruction && !first && this.#isEntered(instruction, 1)) return true;
    let count = 0;
    let lanes = 0;
    while (instruction) {
      this.code.refresh(instruction);
      const step = instruction.lanes < FEWEST_KERNEL_LANES ? instruction.binding.step : this.#stepOfWide(instruction);
      const interruption = this.#execute(instruction, step);
      if (interruption & Interruption.halted) return this.#end("halted");
      if (progress.steps >= this.#limit) return this.#end("paused");
      count++;
      lanes += instruction.lanes;
      if (interruption === Interruption.none) {
        instruction = this.code.after(instruction);
        if (instruction?.entrance && this.#isEntered(instruction, 0)) return true;
        continue;
      }
      if (workInterpreted < WORK_BEFORE_COMPILING) workInterpreted += count + Math.floor(lanes / LANES_AN_INSTRUCTION);
      const from: PlacedInstruction = instruction;
      instruction = interruption === Interruption.jumped ? this.#targetOf(from) : this.#atPc();
      if (instruction?.low === returnLow) return true;
      if (instruction && this.#isEntered(instruction, 1 + lanes / (count * LANES_AN_INSTRUCTION))) return true;
      count = lanes = 0;
    }
    return this.#end("no-code");
  }

  #stepOfWide(instruction: PlacedInstruction): () => void {
    const { step, runRow } = instruction.binding;
    const compiler =
      this.#mayCompile && (instruction.runs + 1) * instruction.lanes >= LANES_BEFORE_KERNEL && this.#compiler;
    if (!compiler || !runRow) return step;
    return () => {
      if (!compiler.runKernel(instruction, runRow)) step();
    };
  }

  /** Runs one instruction, moves the PC on, and gives the `Interruption` bits that it set. */
  #execute(instruction: PlacedInstruction, step: () => void): number {
    this.#control.interruption = Interruption.none;
    try {
      step();
    } catch (error) {
      this.#control.setPc(instruction.low, instruction.high);
      if (error === NOT_RUN) {
        this.code = this.cache.current();
        return this.#control.interruption | Interruption.reconfigured;
      }
      throw isFault(error) || error instanceof InputError
        ? error
        : blamePlugin(this.#registry, instruction.word, error);
    }
    const { interruption } = this.#control;
    const { low, high, asPrefix } = instruction;
    this.#progress.steps++;
    instruction.runs++;
    this.#pending = asPrefix && { prefix: asPrefix, address: BigInt.asUintN(64, instruction.address + 4n) };
    if (interruption & Interruption.jumped) this.#progress.branched = true;
    else this.#control.setPc(low + 4, low === -4 ? high + 1 : high);
    if (interruption & Interruption.reconfigured) this.code = this.cache.current();
    return interruption;
  }

  #atPc(): PlacedInstruction | undefined {
    const { words, view } = this.#cpu;
    const { pcIndex } = this.#control;
    const pending = this.#pending;
    return pending && pending.address === view.getBigUint64(4 * pcIndex, true)
      ? this.code.afterPrefix(pending.address, pending.prefix)
      : this.code.at(words[pcIndex], words[pcIndex + 1]);
  }

  #targetOf(branch: PlacedInstruction): PlacedInstruction | undefined {
    const { words } = this.#cpu;
    const { pcIndex } = this.#control;
    const latest = branch.targets[0];
    if (latest?.low === words[pcIndex] && latest.high === words[pcIndex + 1] && !latest.isStale) return latest;
    const target = this.code.at(words[pcIndex], words[pcIndex + 1]);
    if (target) branch.noteTarget(target);
    return target;
  }

  /** Warms an instruction up, and gives whether compiled code is to run from it. */
  #isEntered(instruction: PlacedInstruction, warmth: number): boolean {
    const isForced = this.#cpu.simd === "always";
    // Compiled code does not say that it has branched unless it is forced, so the interpreter takes the first branch.
    if (!this.#mayCompile || instruction.prefix || !(isForced || this.#progress.branched)) return false;
    if (!entranceOf(instruction, this.code.mode)) {
      instruction.heat += warmth;
      if ((instruction.heat < HOT || workInterpreted < WORK_BEFORE_COMPILING) && !isForced) return false;
      this.#compiler ??= createCompiler(this.#cpu, this);
      this.#mayCompile = this.#compiler !== undefined;
      if (!this.#compiler) return false;
      this.#compiler.compile(instruction);
      if (this.#compiler.isUnwinding) return true;
      instruction.heat = 0;
    }
    const entrance = entranceOf(instruction, this.code.mode);
    if (!entrance || entrance.need > this.remaining) return false;
    this.#compiler?.announce(instruction, entrance);
    return true;
  }
}
