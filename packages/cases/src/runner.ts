import { Processor } from "@bfsim/processor";
import type { Registry } from "@bfsim/registry";
import { type Cpu, type Fault, isFault, parseCpu, type Snapshot, State, type StateJson } from "@bfsim/state";
import type { Case, CaseResult } from "./case.js";

export interface CaseRunnerOptions {
  /** When to compile to WebAssembly. By default `when-hot`. */
  readonly simd?: Cpu["simd"];
  /** A case that runs more instructions than this ends with a `step-limit` fault. By default a million. */
  readonly stepLimit?: number;
}

/** Room for all 25 pairs of lengths on two CPUs. */
const KEPT_PROCESSORS = 64;

/** Runs any number of cases in bounded memory. No case sees anything of an earlier one. */
export class CaseRunner {
  readonly #registry: Registry;
  readonly #simd: Cpu["simd"];
  readonly #stepLimit: number;
  /** By the CPU's name, and then by the two lengths. */
  readonly #processors = new Map<string, Map<number, Processor>>();
  #count = 0;
  #lastSnapshot: Snapshot | undefined;

  constructor(registry: Registry, { simd = "when-hot", stepLimit = 1_000_000 }: CaseRunnerOptions = {}) {
    this.#registry = registry;
    this.#simd = simd;
    this.#stepLimit = stepLimit;
  }

  /** A fault is a result. A malformed state or CPU name throws an `InputError`. */
  run({ code, state: json, cpu = "max" }: Case): CaseResult {
    const processor = this.#processorFor(json, cpu);
    const { state } = processor;
    processor.steps = 0;
    state.reset();
    state.assign(json);
    const before = state.snapshot({ reuse: this.#lastSnapshot });
    this.#lastSnapshot = before;
    const start = state.get("pc");
    processor.load(code);
    const fault = this.#resume(processor);
    if (!processor.branched) state.set("pc", start);
    const changes = state.changesSince(before);
    return fault ? { changes, fault: fault.kind, message: fault.message } : { changes };
  }

  #resume(processor: Processor): Fault | undefined {
    try {
      processor.resume({ stepLimit: this.#stepLimit });
      return undefined;
    } catch (error) {
      if (isFault(error)) return error;
      throw error;
    }
  }

  #processorFor(json: StateJson, cpu: string): Processor {
    // Assigning the state checks it all anyway, so the usual spelling need not be searched for.
    const { vl, svl } =
      typeof json.vl === "number" && typeof json.svl === "number"
        ? { vl: json.vl, svl: json.svl }
        : State.lengthsOf(json);
    const lengths = vl * 4096 + svl;
    const kept = this.#processors.get(cpu)?.get(lengths);
    if (kept) return kept;
    const state = new State({ vl, svl, cpu: parseCpu(cpu, this.#registry.features) });
    state.cpu.simd = this.#simd;
    if (++this.#count % KEPT_PROCESSORS === 0) this.#processors.clear();
    const processor = new Processor(this.#registry, state);
    this.#processors.set(cpu, (this.#processors.get(cpu) ?? new Map()).set(lengths, processor));
    return processor;
  }
}
