import type { Registry } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { Binder } from "./binder.js";
import { Block } from "./block.js";

/** More than a program switches among. A stream of cases with random controls would otherwise grow without end. */
const REMEMBERED_CONFIGURATIONS = 256;

/** What has been bound under one configuration. */
export class Configuration {
  readonly binder: Binder;
  readonly #blocks = new Map<number, Block>();
  #codeVersion = 0;

  constructor(binder: Binder) {
    this.binder = binder;
  }

  /** The block at an address. `last` is the one that ran before it, in this configuration. */
  blockAt(low: number, high: number, last: Block | undefined): Block {
    if (last?.recent?.low === low && last.recent.high === high) return last.recent;
    if (last?.earlier?.low === low && last.earlier.high === high) return last.earlier;
    let block = this.#blocks.get(low);
    if (block?.high !== high) {
      block = new Block(low, high);
      this.#blocks.set(low, block);
    }
    if (last) {
      last.earlier = last.recent;
      last.recent = block;
    }
    return block;
  }

  forgetBlocksBefore(codeVersion: number): void {
    if (codeVersion !== this.#codeVersion) this.#blocks.clear();
    this.#codeVersion = codeVersion;
  }
}

/** Keeps bound instructions for as long as what they were bound to holds. */
export class CodeCache {
  readonly #registry: Registry;
  readonly #cpu: Cpu;
  readonly #configurations = new Map<number | string, Configuration>();
  #boundTo: readonly unknown[] = [];

  constructor(registry: Registry, cpu: Cpu) {
    this.#registry = registry;
    this.#cpu = cpu;
  }

  /** `codeVersion` changes whenever the word at some address may have. */
  current(codeVersion: number): Configuration {
    const cpu = this.#cpu;
    const [moves, observer, simd] = this.#boundTo;
    if (moves !== cpu.moves || observer !== cpu.observer || simd !== cpu.simd) {
      this.#configurations.clear();
      this.#boundTo = [cpu.moves, cpu.observer, cpu.simd];
    }
    // FPCR has no control in bits 28 and 29.
    const controls = cpu.fpcr | (Number(cpu.streaming) << 28) | (Number(cpu.zaEnabled) << 29);
    const { fpmr } = cpu;
    const key = fpmr === 0n ? controls : `${controls} ${fpmr}`;
    let configuration = this.#configurations.get(key);
    if (!configuration) {
      if (this.#configurations.size >= REMEMBERED_CONFIGURATIONS) this.#configurations.clear();
      configuration = new Configuration(new Binder(this.#registry, cpu));
      this.#configurations.set(key, configuration);
    }
    configuration.forgetBlocksBefore(codeVersion);
    return configuration;
  }
}
