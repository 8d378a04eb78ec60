import { Processor } from "@bfsim/processor";
import type { Registry } from "@bfsim/registry";
import {
  type Derivation,
  type Fault,
  isFault,
  type LaneFormat,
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
  /** Empty unless they were asked for. */
  readonly formats = new Map<string, LaneFormat>();
  readonly accesses: MemoryEvent[] = [];
  fault: Fault | undefined;
  /** Where it went, if it branched. */
  target: bigint | undefined;

  noteFormats(value: Derivation): void {
    if ("register" in value) this.formats.set(value.register, value.format);
    else if ("operands" in value) for (const operand of value.operands) this.noteFormats(operand);
  }
}

export const PAGE = 4096;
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
  readonly #plain: Observer;
  readonly #following: Observer;
  #sighting = new Sighting();
  #start: Snapshot | undefined;

  constructor(registry: Registry, state: State) {
    this.state = state;
    state.cpu.simd = "never";
    this.#processor = new Processor(registry, state);
    this.#plain = {
      register: (access, name) => {
        this.#sighting.registers.add(name);
        (access === "read" ? this.#sighting.read : this.#sighting.written).add(name);
      },
      memory: (event) => this.#sighting.accesses.push(event),
    };
    this.#following = {
      ...this.#plain,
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
    const observer = formats ? this.#following : this.#plain;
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
      state.memory.map({ address: address & BigInt(-PAGE), size: PAGE });
    }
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
    // The next state is assigned through the same watcher, and is none of this instruction's doing.
    this.#sighting = new Sighting();
    return sighting;
  }
}
