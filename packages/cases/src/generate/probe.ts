import { isFloat, type Type } from "@bfsim/behaviour";
import { isInterpreted, lanesRead, lanesWritten } from "@bfsim/behaviour/internal";
import { Processor } from "@bfsim/processor";
import type { Instruction, Registry } from "@bfsim/registry";
import {
  type Derivation,
  type Fault,
  isFault,
  type MemoryEvent,
  type Observer,
  type Snapshot,
  type State,
  type StateJson,
} from "@bfsim/state";
import { isNearData } from "../addresses.js";

/** What an observer saw of one instruction. */
export class Sighting {
  readonly registers = new Set<string>();
  readonly read = new Set<string>();
  readonly written = new Set<string>();
  /** The type of each register's lanes. It is empty unless `WatchOptions.formats` is set. */
  readonly formats = new Map<string, Type>();
  readonly accesses: MemoryEvent[] = [];
  fault: Fault | undefined;
  /** Where it went, if it branched. */
  target: bigint | undefined;

  noteFormats(value: Derivation): void {
    if ("register" in value) this.formats.set(value.register, value.format);
    else if ("operands" in value) for (const operand of value.operands) this.noteFormats(operand);
  }
}

/** The smallest page that Linux uses. */
export const SMALLEST_PAGE = 4096;
const MOST_PAGES = 8;

export interface WatchOptions {
  /** Whether to follow each lane for its format, which is slow. */
  readonly formats?: boolean;
  /** Memory that is there from the start. */
  readonly window?: { readonly address: bigint; readonly size: number };
  /** Whether nothing but the window is mapped. */
  readonly isConfined?: boolean;
}

/** Finds out what words use by running them, so that generating cases needs no knowledge of any instruction. */
export class Probe {
  /** After `watch`, it is as the word left it. */
  readonly state: State;
  readonly #processor: Processor;
  readonly #registerObserver: Observer;
  readonly #laneObserver: Observer;
  /** The forms that give a `bind` of their own, and so have no description to take types from. */
  readonly #opaque = new Set<Instruction>();
  #sighting = new Sighting();
  #start: Snapshot | undefined;

  constructor(registry: Registry, state: State) {
    this.state = state;
    state.cpu.simd = "never";
    this.#processor = new Processor(registry, state);
    this.#registerObserver = {
      register: (access, name) => {
        this.#sighting.registers.add(name);
        (access === "read" ? this.#sighting.read : this.#sighting.written).add(name);
      },
      memory: (event) => this.#sighting.accesses.push(event),
    };
    this.#laneObserver = {
      ...this.#registerObserver,
      lane: ({ result, derivation }) => {
        this.#sighting.noteFormats(result);
        if (derivation) this.#sighting.noteFormats(derivation);
      },
    };
  }

  /** Starts a case, with every register zero. */
  reset(): void {
    this.state.reset();
    this.#start = this.state.snapshot({ reuse: this.#start });
  }

  /**
   * Runs a word in the state in which the last one began, with these changes to it. It maps zeroed memory wherever
   * near the data the word reaches for it.
   */
  watch(
    word: number,
    changes: StateJson,
    { formats = false, window, isConfined = false }: WatchOptions = {},
  ): Sighting {
    const { state } = this;
    const observer = formats ? this.#laneObserver : this.#registerObserver;
    if (this.#processor.observer !== observer) this.#processor.observer = observer;
    state.restore(this.#start as Snapshot);
    state.assign(changes);
    this.#start = state.snapshot({ reuse: this.#start });
    if (window) state.memory.map(window);
    this.#processor.load([word]);
    for (let pages = isConfined ? MOST_PAGES : 0; ; pages++) {
      const sighting = this.#step();
      const address = sighting.fault?.badAddress;
      if (address === undefined || !isNearData(address) || state.memory.regionAt(address) || pages >= MOST_PAGES) {
        return sighting;
      }
      state.memory.map({ address: address & BigInt(-SMALLEST_PAGE), size: SMALLEST_PAGE });
    }
  }

  /**
   * The type in which a word uses each vector register, with `za` for all of ZA, if its behaviour is described. It
   * must be able to run in the state of the last `watch`.
   */
  typesOf(word: number): Map<string, Type> | undefined {
    const { state } = this;
    const decoded = this.#processor.registry.decode(word);
    if (!decoded || this.#opaque.has(decoded.instruction)) return undefined;
    state.restore(this.#start as Snapshot);
    const step = decoded.instruction.bind(decoded.operands, state.cpu, { address: state.get("pc") });
    if (!isInterpreted(step)) {
      this.#opaque.add(decoded.instruction);
      return undefined;
    }
    const types = new Map<string, Type>();
    const read = lanesRead(step.statements);
    // Of several types, the last here wins: what is computed with says more than what is only copied or overwritten.
    const uses = [...lanesWritten(step.statements), ...read, ...read.filter(({ type }) => isFloat(type))];
    for (const { register, type } of uses) types.set(register, type);
    return types;
  }

  #step(): Sighting {
    const sighting = new Sighting();
    this.#sighting = sighting;
    try {
      this.#processor.step();
      if (this.#processor.branched) sighting.target = this.state.get("pc");
    } catch (error) {
      if (!isFault(error)) throw error;
      sighting.fault = error;
    }
    // The next state is assigned under the same observer, and those writes must not count as this instruction's.
    this.#sighting = new Sighting();
    return sighting;
  }
}
