import { ANY_MODE, type Code } from "@bfsim/compiler/program";
import type { Decoded, Registry } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { controlOf, fromHalves, highOf, lowOf, type RunControl } from "@bfsim/state/internal";
import { Binder } from "./binder.js";
import type { Binding } from "./binding.js";
import type { CodeSource } from "./code-source.js";
import { PlacedInstruction } from "./placed-instruction.js";
import type { Probes } from "./probes.js";

/**
 * The instructions that have run under one setting of the lengths, PSTATE.SM and ZA. Most hold under any FPCR and FPMR,
 * and the others are bound again when they are met under other values.
 */
export class Configuration implements Code {
  mode = ANY_MODE;
  /** The number of each mode, by FPCR and FPMR. */
  readonly modes = new Map<number | string, number>();
  readonly #registry: Registry;
  readonly #cpu: Cpu;
  readonly #control: RunControl;
  readonly #source: CodeSource;
  readonly #probes: Probes;
  readonly #binder: Binder;
  /** By the low half of the address, which nearly always tells them apart. */
  readonly #near = new Map<number, PlacedInstruction>();
  readonly #far = new Map<bigint, PlacedInstruction>();

  constructor(registry: Registry, cpu: Cpu, source: CodeSource, probes: Probes) {
    this.#probes = probes;
    this.#registry = registry;
    this.#cpu = cpu;
    this.#control = controlOf(cpu);
    this.#source = source;
    this.#binder = new Binder(registry, cpu);
  }

  get size(): number {
    return this.#near.size + this.#far.size;
  }

  /** The instruction at the address with these halves, if there is code there. */
  at(low: number, high: number): PlacedInstruction | undefined {
    const near = this.#near.get(low);
    if (near?.high === high) return near;
    const address = fromHalves(low, high);
    const far = this.#far.size > 0 ? this.#far.get(address) : undefined;
    if (far) return far;
    const placed = this.#place(address, low, high, undefined);
    if (placed && near) this.#far.set(address, placed);
    else if (placed) this.#near.set(low, placed);
    return placed;
  }

  /** The instruction that follows another. */
  after(instruction: PlacedInstruction): PlacedInstruction | undefined {
    const { next } = instruction;
    if (next && !next.isStale) return next;
    const { low, high, address, asPrefix } = instruction;
    if (asPrefix) instruction.next = this.afterPrefix(BigInt.asUintN(64, address + 4n), asPrefix);
    else instruction.next = this.at((low + 4) | 0, low === -4 ? (high + 1) | 0 : high);
    return instruction.next;
  }

  /** Binds an instruction that a prefix constrains, without keeping it. */
  afterPrefix(address: bigint, prefix: Decoded): PlacedInstruction | undefined {
    return this.#place(address, lowOf(address), highOf(address), prefix);
  }

  #place(address: bigint, low: number, high: number, prefix: Decoded | undefined): PlacedInstruction | undefined {
    const word = this.#source.fetch(address);
    if (word === undefined) return undefined;
    const decoded = this.#registry.decode(word);
    const asPrefix = decoded?.instruction.constrainsNext && decoded;
    const instruction = new PlacedInstruction(address, low, high, word, prefix, asPrefix);
    this.#bind(instruction);
    return instruction;
  }

  /** Binds an instruction again if it depends on controls that have changed, or its step's views of memory have moved. */
  refresh(instruction: PlacedInstruction): void {
    const { mode, moves } = instruction;
    if (moves !== this.#control.moves || (mode !== ANY_MODE && mode !== this.mode)) this.#bind(instruction);
  }

  #bind(instruction: PlacedInstruction): void {
    const { word, address, prefix } = instruction;
    const binding = this.#probes.watches(address)
      ? this.#watchedBinding(instruction)
      : this.#binder.bind(word, address, this.mode, prefix);
    instruction.bindTo(binding, this.#cpu, this.mode);
  }

  #watchedBinding({ word, address, prefix }: PlacedInstruction): Binding {
    return this.#probes.around(address, word, () => this.#binder.bind(word, address, this.mode, prefix));
  }

  /** The compiler takes only code that has run, unless it is forced to take all. */
  find(address: bigint): PlacedInstruction | undefined {
    const [low, high] = [lowOf(address), highOf(address)];
    if (this.#cpu.simd === "always") return this.at(low, high);
    const near = this.#near.get(low);
    return near?.high === high ? near : this.#far.get(address);
  }

  following(instruction: PlacedInstruction): PlacedInstruction | undefined {
    if (this.#cpu.simd === "always") return this.after(instruction);
    const { next, isPrefix, address } = instruction;
    return isPrefix || (next && !next.isStale) ? next : this.find(BigInt.asUintN(64, address + 4n));
  }

  statementsOf(instruction: PlacedInstruction): PlacedInstruction["statements"] {
    if (instruction.mode !== ANY_MODE) this.refresh(instruction);
    return instruction.statements;
  }

  /** Forgets the instructions in a range, and gives them. */
  forget(start: bigint, end: bigint): PlacedInstruction[] {
    const isWithin = ({ address, isPrefix }: PlacedInstruction): boolean =>
      address < end && start < address + (isPrefix ? 8n : 4n);
    const isShort = end - start < 4 * this.#near.size;
    const first = lowOf(start & ~3n) - 4;
    const near = isShort
      ? Array.from(
          { length: Number((end - start) >> 2n) + 3 },
          (_, at) => this.#near.get((first + 4 * at) | 0) ?? [],
        ).flat()
      : [...this.#near.values()];
    const forgotten = [...near, ...this.#far.values()].filter(isWithin);
    for (const instruction of forgotten) {
      instruction.isStale = true;
      if (instruction.isPrefix && instruction.next) instruction.next.isStale = true;
      if (!this.#far.delete(instruction.address)) this.#near.delete(instruction.low);
    }
    return forgotten;
  }
}
