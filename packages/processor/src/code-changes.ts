import type { Cpu } from "@bfsim/state";
import { memoryOf } from "@bfsim/state/internal";
import { forgetTranslations, translateEarly } from "./compiling.js";

export type Range = readonly [start: bigint, end: bigint];

const REMEMBERED_RANGES = 64;

const logs = new WeakMap<Cpu, CodeChanges>();

/** The latest changes to a machine's executable memory. Each of its processors catches up when it next runs. */
export class CodeChanges {
  count = 0;
  readonly #ranges: Range[] = [];

  static of(cpu: Cpu): CodeChanges {
    const known = logs.get(cpu);
    if (known) return known;
    const log = new CodeChanges();
    logs.set(cpu, log);
    memoryOf(cpu).onChange = (start, end, isCode, isWhole) => {
      forgetTranslations(cpu, start, end, isWhole);
      if (isCode) log.#ranges[log.count++ % REMEMBERED_RANGES] = [start, end];
    };
    memoryOf(cpu).onMap = (mapping) => translateEarly(cpu, mapping);
    return log;
  }

  /** What has changed since `count` was so much, or `undefined` if that is no longer known. */
  since(count: number): Range[] | undefined {
    if (this.count - count > REMEMBERED_RANGES) return undefined;
    return Array.from({ length: this.count - count }, (_, at) => this.#ranges[(count + at) % REMEMBERED_RANGES]);
  }
}
