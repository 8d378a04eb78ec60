import { type Cpu, InputError } from "@bfsim/state";
import { lowOf, memoryOf } from "@bfsim/state/internal";

/** Where instructions come from: a list of words that lies at some address, and then executable memory. */
export class CodeSource {
  /** Counts the changes of the list. */
  loads = 0;
  readonly #cpu: Cpu;
  #words: readonly number[] | undefined;
  #start = 0n;

  constructor(cpu: Cpu) {
    this.#cpu = cpu;
  }

  get hasWords(): boolean {
    return this.#words !== undefined;
  }

  load(code: Iterable<number> | undefined, start: bigint): void {
    const words = code && [...code];
    const bad = words?.findIndex((word) => word !== word >>> 0 && word !== (word | 0)) ?? -1;
    if (bad >= 0) throw new InputError(`word ${bad} of the code is ${words?.[bad]}, which is no 32-bit integer`);
    const old = this.#words;
    const same = words
      ? start === this.#start && words.length === old?.length && words.every((word, at) => word === old[at])
      : !old;
    if (!same) this.loads++;
    this.#words = words;
    this.#start = start;
  }

  fetch(address: bigint): number | undefined {
    const listed = this.#words?.[Number(BigInt.asUintN(64, address - this.#start)) / 4];
    if (listed !== undefined) return listed | 0;
    const mapping = memoryOf(this.#cpu).mappingAt(address);
    if (!mapping?.region.permissions.includes("x")) return undefined;
    const low = lowOf(address);
    const offset = (low - lowOf(mapping.region.address)) >>> 0;
    if (low & 3 || offset + 4 > mapping.region.size) return undefined;
    return this.#cpu.view.getInt32(mapping.storage + offset, true);
  }

  /** Why `fetch` found nothing. */
  whyEmpty(address: bigint): string {
    if (address % 4n !== 0n) return "the PC is not a multiple of 4";
    const region = this.#cpu.memory.regionAt(address);
    if (!region) return "no code is mapped here";
    return region.permissions.includes("x")
      ? `${region.name} ends within this word`
      : `${region.name} is not executable`;
  }
}
