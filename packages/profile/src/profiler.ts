import { isInterpreted, laneCounter } from "@bfsim/behaviour/internal";
import type { Processor } from "@bfsim/processor";
import { type InstructionEvent, isFault } from "@bfsim/state";
import { unwatched } from "@bfsim/state/internal";
import { type Counts, type InstructionKind, type Profile, sumOf } from "./counts.js";
import { type Area, UNDESCRIBED, type Work, workOf } from "./work.js";

const UNNAMED = "(unnamed)";

export interface ProfilerOptions {
  /** Names the function that an address is in. */
  readonly functionAt?: (address: bigint) => string | undefined;
}

/** What is worked out once for an instruction at one address, in one mode. */
interface Site {
  readonly counts: Counts;
  readonly kind: InstructionKind;
  readonly lanes: number;
  readonly countActive: () => number;
  readonly countProducts: () => number;
}

const none = (): number => 0;

/** Observes a processor from now on, and counts what each instruction that completes has done. */
export class Profiler {
  /** Gives the processor back the observer that it had. */
  readonly detach: () => void;
  readonly #processor: Processor;
  readonly #functionAt: ProfilerOptions["functionAt"];
  readonly #functions = new Map<string, Counts>();
  /** A processor makes a new event each time that it binds an instruction, so no site outlives its binding. */
  readonly #sites = new WeakMap<InstructionEvent, Site>();

  constructor(processor: Processor, { functionAt }: ProfilerOptions = {}) {
    const { cpu } = processor.state;
    this.#processor = processor;
    this.#functionAt = functionAt;
    let site: Site;
    let [active, products, loaded, stored, wasStreaming] = [0, 0, 0, 0, false];
    this.detach = processor.observe({
      before: (event) => {
        site = this.#sites.get(event) ?? this.#siteOf(event);
        // The instruction may overwrite its own predicate.
        active = site.countActive();
        products = site.countProducts();
        loaded = stored = 0;
        wasStreaming = cpu.streaming;
      },
      memory({ access, size }) {
        if (access === "read") loaded += size;
        else stored += size;
      },
      after() {
        const { counts } = site;
        counts.instructions++;
        counts.kinds[site.kind]++;
        counts.lanes += site.lanes;
        counts.activeLanes += active;
        counts.multiplyAdds += products;
        counts.bytesLoaded += loaded;
        counts.bytesStored += stored;
        if (cpu.streaming !== wasStreaming) counts.modeChanges++;
      },
    });
  }

  /** The counts so far, as plain data. */
  get profile(): Profile {
    const functions = Array.from(this.#functions, ([name, counts]) => ({ name, ...sumOf([counts]) }))
      .filter(({ instructions }) => instructions > 0)
      .sort((a, b) => b.instructions - a.instructions);
    return { total: sumOf(functions), functions };
  }

  #siteOf(event: InstructionEvent): Site {
    const name = this.#functionAt?.(event.address) ?? UNNAMED;
    const counts = this.#functions.get(name) ?? sumOf([]);
    const { kind, areas, products } = this.#workOf(event);
    const lanes = areas.reduce((sum, area) => sum + area.rows * area.lanes, 0);
    const site = { counts, kind, lanes, countActive: this.#counter(areas), countProducts: this.#counter(products) };
    this.#functions.set(name, counts);
    this.#sites.set(event, site);
    return site;
  }

  #workOf({ word, address }: InstructionEvent): Work {
    const { registry, state } = this.#processor;
    const { cpu } = state;
    const decoded = registry.decode(word);
    try {
      const step = decoded && unwatched(cpu, () => decoded.instruction.bind(decoded.operands, cpu, { address }));
      return step && isInterpreted(step) ? workOf(step.statements, cpu.vectorBytes) : UNDESCRIBED;
    } catch (error) {
      // The instruction is about to fault, and so will not be counted.
      if (isFault(error)) return UNDESCRIBED;
      throw error;
    }
  }

  #counter(areas: readonly Area[]): () => number {
    const { cpu } = this.#processor.state;
    const counters = areas.map(({ conditions, rows, lanes }) => laneCounter(cpu, conditions, rows, lanes));
    return counters.length > 1 ? () => counters.reduce((sum, count) => sum + count(), 0) : (counters[0] ?? none);
  }
}
