import { type Cpu, isFault, type Port } from "@bfsim/state";
import { highOf, lowOf } from "@bfsim/state/internal";
import type { Access } from "../nodes.js";
import { bytesOf, type Type, type Value, zeroOf } from "../types.js";
import type { Evaluate } from "./frame.js";
import { type Reader, readerOf, type Use, type Writer, writerOf } from "./storage.js";

/** Active elements that lie one after another in memory. */
interface Run {
  readonly first: number;
  count: number;
  readonly address: bigint;
}

/** The loading or storing of one `Access`. */
export class Transfer {
  readonly #cpu: Cpu;
  readonly #port: Port;
  readonly #access: Access;
  readonly #type: Type;
  /** Of a lane, and of an element. */
  readonly #size: number;
  readonly #elementBytes: number;
  /** Whether it is always one run. */
  readonly #isWhole: boolean;
  readonly #address: Evaluate<bigint>;
  readonly #isActive: Evaluate<boolean> | undefined;
  readonly #read: Reader;
  readonly #write: Writer;

  constructor(cpu: Cpu, use: Use, type: Type, access: Access, address: Evaluate, isActive: Evaluate | undefined) {
    this.#cpu = cpu;
    this.#port = cpu.memory.port(use);
    this.#access = access;
    this.#type = type;
    this.#size = bytesOf(type);
    this.#elementBytes = access.group * this.#size;
    this.#isWhole = !access.when && !access.address.varies;
    this.#address = address as Evaluate<bigint>;
    this.#isActive = isActive as Evaluate<boolean> | undefined;
    this.#read = readerOf(cpu.view, type);
    this.#write = writerOf(cpu.view, type);
  }

  /** The active elements, in order. It faults at the first one that cannot be reached. */
  check(): Run[] {
    const { count, address, when, laneOf } = this.#access;
    const bytes = this.#elementBytes;
    if (this.#isWhole) {
      const whole = this.#address(0);
      if (this.#find(whole, count * bytes) >= 0) return [{ first: 0, count, address: whole }];
    }
    const runs: Run[] = [];
    const start = address.varies ? 0n : this.#address(0);
    for (let element = 0; element < count; element++) {
      if (this.#isActive && !this.#isActive(element)) continue;
      const last = runs[runs.length - 1];
      if (address.varies) runs.push({ first: element, count: 1, address: this.#address(element) });
      else if (last && last.first + last.count === element) last.count++;
      else runs.push({ first: element, count: 1, address: element ? start + BigInt(element * bytes) : start });
    }
    for (const run of runs) {
      if (this.#find(run.address, run.count * bytes) >= 0) continue;
      // Only the elements of a predicated vector are lanes to the programmer. A pair, for one, is a single access.
      if (!when?.varies && !laneOf) this.#port.check(lowOf(run.address), highOf(run.address), run.count * bytes);
      else {
        for (let at = 0; at < run.count; at++) {
          const element = run.address + BigInt(at * bytes);
          this.#port.check(lowOf(element), highOf(element), bytes, laneOf?.(run.first + at) ?? run.first + at);
        }
      }
    }
    return runs;
  }

  load(): Value[] {
    const { count, group } = this.#access;
    const size = this.#size;
    const lanes = new Array<Value>(count * group);
    const whole = this.#isWhole ? this.#find(this.#address(0), lanes.length * size) : -1;
    if (whole >= 0) {
      for (let at = 0; at < lanes.length; at++) lanes[at] = this.#read(whole + at * size);
      return lanes;
    }
    lanes.fill(zeroOf(this.#type));
    for (const run of this.check()) {
      const length = run.count * group;
      let from = this.#find(run.address, length * size);
      if (from < 0) {
        from = this.#cpu.scratch;
        this.#port.read(lowOf(run.address), highOf(run.address), length * size, from);
      }
      for (let at = 0; at < length; at++) lanes[run.first * group + at] = this.#read(from + at * size);
    }
    return lanes;
  }

  /** A load of one lane with no condition, which most are. */
  loadScalar(): Value {
    const from = this.#find(this.#address(0), this.#elementBytes);
    return from >= 0 ? this.#read(from) : this.load()[0];
  }

  /** Writes the runs that `check` gave. */
  store(runs: readonly Run[], lanes: readonly Value[]): void {
    const { group } = this.#access;
    const size = this.#size;
    for (let index = 0; index < runs.length; index++) {
      const run = runs[index];
      const length = run.count * group;
      const found = this.#find(run.address, length * size);
      const to = found < 0 ? this.#cpu.scratch : found;
      for (let at = 0; at < length; at++) this.#write(to + at * size, lanes[run.first * group + at]);
      if (found < 0) this.#port.write(lowOf(run.address), highOf(run.address), length * size, to);
    }
  }

  #find(address: bigint, size: number): number {
    return this.#port.find(lowOf(address), highOf(address), size);
  }
}

export function canAccess(port: Port, address: bigint, size: number): boolean {
  try {
    port.check(lowOf(address), highOf(address), size);
    return true;
  } catch (error) {
    if (isFault(error)) return false;
    throw error;
  }
}
