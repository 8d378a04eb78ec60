import type { Registry } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { CodeChanges } from "./code-changes.js";
import type { CodeSource } from "./code-source.js";
import { Configuration } from "./configuration.js";
import type { PlacedInstruction } from "./placed-instruction.js";
import type { Probes } from "./probes.js";

/** More than a program switches among. A stream of cases with random controls would otherwise grow without end. */
const REMEMBERED_MODES = 256;
/** Some hundreds of megabytes at the worst, and more than the largest test programs run. */
const REMEMBERED_INSTRUCTIONS = 400_000;

/** Keeps bound instructions for as long as what they were bound to holds. */
export class CodeCache {
  readonly #registry: Registry;
  readonly #cpu: Cpu;
  readonly #source: CodeSource;
  readonly #probes: Probes;
  readonly #changes: CodeChanges;
  readonly #onForget: (instructions?: readonly PlacedInstruction[]) => void;
  #configurations = new Map<number, Configuration>();
  /** How many modes there have ever been, and how many of those have been cleared away. */
  #modes = 0;
  #clearedModes = 0;
  #changesSeen: number;
  #loads = 0;
  #observer: Cpu["observer"];
  #watcher: Cpu["watcher"];
  #simd: Cpu["simd"];

  /** `onForget` is told of the instructions that no longer hold, or with none that all have gone. */
  constructor(
    registry: Registry,
    cpu: Cpu,
    source: CodeSource,
    probes: Probes,
    onForget: (instructions?: readonly PlacedInstruction[]) => void,
  ) {
    this.#registry = registry;
    this.#cpu = cpu;
    this.#source = source;
    this.#probes = probes;
    this.#onForget = onForget;
    this.#changes = CodeChanges.of(cpu);
    this.#changesSeen = this.#changes.count;
    this.#simd = cpu.simd;
  }

  current(): Configuration {
    const cpu = this.#cpu;
    const isWatchedAlike = this.#observer === cpu.observer && this.#watcher === cpu.watcher;
    if (!isWatchedAlike || this.#simd !== cpu.simd || this.#loads !== this.#source.loads) this.clear();
    if (this.#changesSeen !== this.#changes.count) this.#catchUp();
    const { vectorBytes, streamingBytes, streaming, zaEnabled, fpcr, fpmr } = cpu;
    // A length is from 2⁴ to 2⁸ bytes.
    const key = (vectorBytes << 9) | streamingBytes | (streaming ? 1 : 0) | (zaEnabled ? 2 : 0);
    const controls = fpmr === 0n ? fpcr : `${fpcr} ${fpmr}`;
    const known = this.#configurations.get(key);
    const mode = known?.modes.get(controls);
    if (known && mode !== undefined && known.size <= REMEMBERED_INSTRUCTIONS) {
      known.mode = mode;
      return known;
    }
    if (mode !== undefined || this.#modes - this.#clearedModes >= REMEMBERED_MODES) this.clear();
    const configuration =
      this.#configurations.get(key) ?? new Configuration(this.#registry, cpu, this.#source, this.#probes);
    this.#configurations.set(key, configuration);
    configuration.mode = (this.#modes++ & 0xff_ffff) + 1;
    configuration.modes.set(controls, configuration.mode);
    return configuration;
  }

  #catchUp(): void {
    const ranges = this.#changes.since(this.#changesSeen);
    this.#changesSeen = this.#changes.count;
    if (!ranges) this.clear();
    for (const range of ranges ?? []) this.forget(...range);
  }

  forget(start: bigint, end: bigint): void {
    const forgotten = [...this.#configurations.values()].flatMap((configuration) => configuration.forget(start, end));
    if (forgotten.length > 0) this.#onForget(forgotten);
  }

  clear(): void {
    // A cleared map of V8 points to its successor, so over a stream of cases each would keep all the later ones alive.
    this.#configurations = new Map();
    this.#clearedModes = this.#modes;
    this.#observer = this.#cpu.observer;
    this.#watcher = this.#cpu.watcher;
    this.#simd = this.#cpu.simd;
    this.#loads = this.#source.loads;
    this.#onForget();
  }
}
