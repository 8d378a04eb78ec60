import { type Expression, fromLane, lanewise, select } from "@bfsim/lanes";
import type { Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { singles } from "./operations.js";

const FPCR_NEP = 0x4;

/** The low lanes of a V register, as a result. */
export interface Target {
  readonly register: number;
  readonly count: number;
  /** Where a scalar result takes its other three lanes from under FPCR.NEP. Without this they are always zero. */
  readonly mergesWith?: number;
}

/** Whether FPCR.NEP is set and has an effect. */
export function mergesScalars(cpu: Cpu): boolean {
  return (cpu.fpcr & FPCR_NEP) !== 0 && (!cpu.streaming || cpu.features.has("sme-fa64"));
}

function mergedRegister(cpu: Cpu, { count, mergesWith }: Target): number | undefined {
  return count === 1 && mergesScalars(cpu) ? mergesWith : undefined;
}

/** Computes a target's lanes, and sees to the rest of its Z register. */
export function assign(cpu: Cpu, target: Target, value: Expression): Step {
  const { register, count } = target;
  const to = singles(register);
  const merged = mergedRegister(cpu, target);
  if (merged === undefined) return lanewise(cpu, { to, value, count, clearFrom: 4 * count });
  if (merged === register) return lanewise(cpu, { to, value, count, clearFrom: 16 });
  return lanewise(cpu, { to, value: select(fromLane(1), singles(merged), value), count: 4, clearFrom: 16 });
}

/** As `assign`, for lanes that are not all binary32. `store` fills one, given its index in `cpu.words`. */
export function assignEach(cpu: Cpu, target: Target, store: (to: number, lane: number) => void): Step {
  const { words } = cpu;
  const { register, count } = target;
  const to = cpu.writeZ(register) >> 2;
  const merged = mergedRegister(cpu, target);
  const from = merged === undefined || merged === register ? to : cpu.readZ(merged) >> 2;
  const kept = merged === undefined ? count : 4;
  const end = cpu.vectorBytes >> 2;
  return () => {
    for (let lane = 0; lane < count; lane++) store(to + lane, lane);
    for (let lane = count; lane < kept; lane++) words[to + lane] = words[from + lane];
    for (let lane = kept; lane < end; lane++) words[to + lane] = 0;
  };
}

/** Gives a function that puts 64 bits in a register's first or second doubleword, and zeros above them. */
export function doublewordWriter(cpu: Cpu, register: number, position = 0): (low: number, high: number) => void {
  const { words } = cpu;
  const start = cpu.writeZ(register) >> 2;
  const to = start + 2 * position;
  const end = start + (cpu.vectorBytes >> 2);
  return (low, high) => {
    words[to] = low;
    words[to + 1] = high;
    for (let at = to + 2; at < end; at++) words[at] = 0;
  };
}
