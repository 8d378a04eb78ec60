import { Processor } from "@bfsim/processor";
import type { Registry } from "@bfsim/registry";
import {
  type Derivation,
  type Fault,
  isFault,
  type LaneEvent,
  type LaneFormat,
  type MemoryEvent,
  type State,
  type StateJson,
} from "@bfsim/state";
import { isNearData } from "../addresses.js";

/** What an observer saw of one instruction. */
export class Sighting {
  readonly registers = new Set<string>();
  readonly formats = new Map<string, LaneFormat>();
  readonly lanes: LaneEvent[] = [];
  readonly accesses: MemoryEvent[] = [];
  fault: Fault | undefined;
  /** Where it went, if it branched. */
  target: bigint | undefined;

  noteFormats(value: Derivation): void {
    if ("register" in value) this.formats.set(value.register, value.format);
    else if ("operands" in value) for (const operand of value.operands) this.noteFormats(operand);
  }
}

const PAGE = 4096;
const MOST_PAGES = 8;

/** Finds out what words use by running them, so that generating cases needs no knowledge of any instruction. */
export class Probe {
  readonly state: State;
  readonly #processor: Processor;
  #sighting = new Sighting();

  constructor(registry: Registry, state: State) {
    this.state = state;
    state.cpu.simd = "never";
    this.#processor = new Processor(registry, state);
    this.#processor.observer = {
      register: (_, name) => this.#sighting.registers.add(name),
      memory: (event) => this.#sighting.accesses.push(event),
      lane: (event) => {
        this.#sighting.lanes.push(event);
        this.#sighting.noteFormats(event.result);
        if (event.derivation) this.#sighting.noteFormats(event.derivation);
      },
    };
  }

  /** Maps zeroed memory wherever near the data the word reaches for it. */
  watch(word: number, json: StateJson): Sighting {
    const { state } = this;
    state.reset();
    state.assign(json);
    this.#processor.load([word]);
    for (let pages = 0; ; pages++) {
      const sighting = this.#step();
      const address = sighting.fault?.badAddress;
      if (address === undefined || !isNearData(address) || state.memory.regionAt(address) || pages === MOST_PAGES) {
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
