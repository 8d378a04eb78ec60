import type { Process } from "@bfsim/linux";
import type { MemoryEvent } from "@bfsim/state";
import { hexDigits } from "./encoding.js";

/** The protocol's names for a watchpoint on writes, on reads, and on both. */
export type WatchKind = "watch" | "rwatch" | "awatch";

export interface Watchpoint {
  readonly kind: WatchKind;
  readonly address: bigint;
  readonly size: number;
}

/** Breakpoints and watchpoints. Neither changes the program's memory, and there is no limit to their number. */
export class Traps {
  /** The trap that has halted the processor since `arm`, as a stop reply names it. */
  hit: string | undefined;
  readonly #processor: Process["processor"];
  readonly #breakpoints = new Map<bigint, () => void>();
  readonly #watchpoints = new Map<string, Watchpoint>();
  #unwatch: (() => void) | undefined;

  constructor({ processor }: Process) {
    this.#processor = processor;
  }

  setBreakpoint(address: bigint, isOn: boolean): void {
    this.#breakpoints.get(address)?.();
    this.#breakpoints.delete(address);
    if (!isOn) return;
    const remove = this.#processor.intercept(address, () => {
      this.hit = "swbreak:";
      this.#processor.halt();
    });
    this.#breakpoints.set(address, remove);
  }

  setWatchpoint(watchpoint: Watchpoint, isOn: boolean): void {
    const key = Object.values(watchpoint).join();
    if (isOn) this.#watchpoints.set(key, watchpoint);
    else this.#watchpoints.delete(key);
  }

  /** To be called before the program runs. Only a program with watchpoints is observed, since that is slow. */
  arm(): void {
    this.hit = undefined;
    if (this.#watchpoints.size > 0) this.#unwatch ??= this.#processor.observe({ memory: (event) => this.#see(event) });
    else {
      this.#unwatch?.();
      this.#unwatch = undefined;
    }
  }

  clear(): void {
    for (const address of this.#breakpoints.keys()) this.setBreakpoint(address, false);
    this.#watchpoints.clear();
    this.arm();
  }

  #see({ access, address, size }: MemoryEvent): void {
    for (const watched of this.#watchpoints.values()) {
      if (watched.kind === (access === "read" ? "watch" : "rwatch")) continue;
      if (address >= watched.address + BigInt(watched.size) || watched.address >= address + BigInt(size)) continue;
      this.hit ??= `${watched.kind}:${hexDigits(address > watched.address ? address : watched.address)}`;
      this.#processor.halt();
    }
  }
}
