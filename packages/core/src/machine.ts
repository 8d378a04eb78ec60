import { type Outcome, Processor, type ProcessorOptions, type RunOptions } from "@bfsim/processor";
import { type Plugin, Registry } from "@bfsim/registry";
import { type LoadOptions, Program } from "@bfsim/runtime";
import { type Cpu, type FeatureSet, InputError, type Observer, parseCpu, State, type StateJson } from "@bfsim/state";
import { builtInPlugins } from "./plugins.js";

export interface MachineOptions extends ProcessorOptions {
  /** Vector lengths in bits. By default those of `state`, or 512. */
  readonly vl?: number;
  readonly svl?: number;
  /** A name such as `apple-m4+sme-b16b16`. By default `max`. */
  readonly cpu?: string;
  /** Registers to start with, in the JSON form. */
  readonly state?: StateJson;
  /** All the plugins that it is to have. By default `builtInPlugins`. */
  readonly plugins?: readonly Plugin[];
  /** When to use WebAssembly SIMD. Results and flags do not depend on it. By default `when-hot`. */
  readonly simd?: Cpu["simd"];
  readonly observer?: Observer;
}

const registries = new WeakMap<readonly Plugin[], Registry>();

/** The registry of these plugins, which all machines made from the same array share. */
export function registryOf(plugins: readonly Plugin[] = builtInPlugins): Registry {
  const registry = registries.get(plugins) ?? new Registry(plugins);
  registries.set(plugins, registry);
  return registry;
}

const latestCpus = new WeakMap<Registry, FeatureSet>();

/** A set of features takes more memory than the rest of a machine, so machines that are made in a row share one. */
function sharedCpu(cpu: string, registry: Registry): FeatureSet {
  const latest = latestCpus.get(registry);
  const features = latest && latest.cpu === cpu ? latest : parseCpu(cpu, registry.features);
  latestCpus.set(registry, features);
  return features;
}

/** A state and the instructions to run on it. */
export class Machine extends Processor {
  constructor(options: MachineOptions = {}) {
    const { state = {}, cpu = "max", plugins, simd = "when-hot", observer } = options;
    const registry = registryOf(plugins);
    const lengths = State.lengthsOf(state);
    const { vl = lengths.vl, svl = lengths.svl } = options;
    super(registry, new State({ vl, svl, cpu: sharedCpu(cpu, registry) }), options);
    this.state.cpu.simd = simd;
    this.state.assign(state);
    this.observer = observer;
  }

  /** Runs assembly text, which is unloaded afterwards, or instruction words from the PC. */
  run(code: string | Iterable<number>, options?: RunOptions & LoadOptions): Outcome {
    if (code instanceof Uint8Array)
      throw new InputError("expected text or 32-bit words; give an ELF file to loadProgram");
    if (typeof code !== "string") {
      this.load(code);
      return this.resume(options);
    }
    const program = this.loadProgram(code, options);
    try {
      return program.start(options).advance();
    } finally {
      program.unload();
    }
  }

  /** Loads assembly text, or the bytes of an ELF object or executable, to be run or have its functions called. */
  loadProgram(input: string | Uint8Array, options?: LoadOptions): Program {
    return new Program(this, input, options);
  }
}
