// For bfsim's own packages. This is no part of the plugin interface, and may change in any release.
import type { RunControl } from "./backing.js";
import type { Cpu } from "./cpu.js";
import { Fault } from "./errors.js";
import type { Region } from "./region.js";

export { fromHalves, highOf, lowOf } from "./halves.js";
export { hex, hexBytes, hexWord } from "./hex.js";
export type { RunControl };

export function controlOf(cpu: Cpu): RunControl {
  return cpu.backing;
}

/** Does something that counts as no read or write of a register. */
export function unwatched<Result>(cpu: Cpu, action: () => Result): Result {
  const { watcher } = cpu;
  cpu.watcher = undefined;
  try {
    return action();
  } finally {
    cpu.watcher = watcher;
  }
}

export function stepLimitFault(stepLimit: number): Fault {
  const reason = `still running after ${stepLimit} steps; if this is no endless loop, raise the step limit`;
  return new Fault("step-limit", reason);
}

export interface Mapping {
  readonly region: Region;
  readonly end: bigint;
  /** Where its bytes are in `cpu.bytes`. */
  readonly storage: number;
  readonly isGone: boolean;
}

/** The members of `Memory` that its declarations leave out, where each is described. */
export interface MemoryControl {
  onChange: ((start: bigint, end: bigint, isCode: boolean, isWhole: boolean) => void) | undefined;
  onMap: ((mapping: Mapping) => void) | undefined;
  mappingAt(address: bigint): Mapping | undefined;
  workspace(size: number): number;
}

export function memoryOf(cpu: Cpu): MemoryControl {
  return cpu.memory;
}
