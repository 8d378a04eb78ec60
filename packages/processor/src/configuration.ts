import type { Code } from "@bfsim/compiler";
import type { Decoded, Registry } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { controlOf } from "@bfsim/state/internal";
import { Binder } from "./binder.js";
import type { Binding } from "./binding.js";
import type { CodeSource } from "./code-source.js";
import { PlacedInstruction } from "./placed-instruction.js";
import type { Probes } from "./probes.js";

/** The instructions that have run under one setting of the lengths, PSTATE.SM and ZA, FPCR and FPMR. */
export class Configuration implements Code {
  readonly mode: number;
  readonly #registry: Registry;
  readonly #cpu: Cpu;
  readonly #source: CodeSource;
  readonly #probes: Probes;
  readonly #binder: Binder;
  /** By the low half of the address, which nearly always tells them apart. */
  readonly #near = new Map<number, PlacedInstruction>();
  readonly #far = new Map<bigint, PlacedInstruction>();

  constructor(mode: number, registry: Registry, cpu: Cpu, source: CodeSource, probes: Probes) {
    this.#probes = probes;
    this.mode = mode;
    this.#registry = registry;
    this.#cpu = cpu;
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
    const address = (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
    const far = this.#far.size > 0 ? this.#far.get(address) : undefined;
    if (far) return far;
    const placed = this.place(address, undefined);
    if (placed && near) this.#far.set(address, placed);
    else if (placed) this.#near.set(low, placed);
    return placed;
  }

  /** The instruction that follows another. */
  after(instruction: PlacedInstruction): PlacedInstruction | undefined {
    const { next, low, high, address, asPrefix } = instruction;
    if (next && !next.isStale) return next;
    instruction.next = asPrefix
      ? this.place(BigInt.asUintN(64, address + 4n), asPrefix)
      : this.at((low + 4) | 0, low === -4 ? (high + 1) | 0 : high);
    return instruction.next;
  }

  /** Binds an instruction without keeping it. */
  place(address: bigint, prefix: Decoded | undefined): PlacedInstruction | undefined {
    const word = this.#source.fetch(address);
    if (word === undefined) return undefined;
    const decoded = this.#registry.decode(word);
    const binding = this.#bind(word, address, prefix);
    const asPrefix = decoded?.instruction.constrainsNext && decoded;
    return new PlacedInstruction(address, word, binding, this.#cpu, prefix, asPrefix);
  }

  /** A step holds views of the machine's memory, so it is bound again after that has moved. */
  rebind(instruction: PlacedInstruction): void {
    instruction.binding = this.#bind(instruction.word, instruction.address, instruction.prefix);
    instruction.moves = controlOf(this.#cpu).moves;
    instruction.addresses = undefined;
  }

  #bind(word: number, address: bigint, prefix: Decoded | undefined): Binding {
    return this.#probes.around(address, word, () => this.#binder.bind(word, address, prefix));
  }

  /** The compiler takes only code that has run, unless it is forced to take all. */
  find(address: bigint): PlacedInstruction | undefined {
    const low = Number(BigInt.asIntN(32, address));
    const high = Number(BigInt.asIntN(32, address >> 32n));
    if (this.#cpu.simd === "always") return this.at(low, high);
    const near = this.#near.get(low);
    return near?.high === high ? near : this.#far.get(address);
  }

  following(instruction: PlacedInstruction): PlacedInstruction | undefined {
    if (this.#cpu.simd === "always") return this.after(instruction);
    const { next, isPrefix, address } = instruction;
    return isPrefix || (next && !next.isStale) ? next : this.find(BigInt.asUintN(64, address + 4n));
  }

  /** Forgets the instructions in a range, and gives them. */
  forget(start: bigint, end: bigint): PlacedInstruction[] {
    const isWithin = ({ address, isPrefix }: PlacedInstruction): boolean =>
      address < end && start < address + (isPrefix ? 8n : 4n);
    const isShort = end - start < 4 * this.#near.size;
    const first = Number(BigInt.asIntN(32, start & ~3n)) - 4;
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
