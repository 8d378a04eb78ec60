import type { Step } from "@bfsim/registry";
import type { Cpu, Port } from "@bfsim/state";
import type { Datum, Move } from "./datum.js";
import type { Index } from "./index-register.js";

/** One access to memory, wherever it is. */
export interface Transfer {
  readonly port: Port;
  readonly size: number;
  readonly move: Move;
  /** For when the port cannot find the bytes in place. It faults, if it must, before anything has changed. */
  viaScratch(low: number, high: number): void;
}

export function transferOf(cpu: Cpu, access: Datum["access"], size: number, move: Move): Transfer {
  const { scratch } = cpu;
  const port = cpu.memory.port(access);
  const viaScratch = (low: number, high: number): void => {
    if (access === "read") port.read(low, high, size, scratch);
    move(scratch);
    if (access === "write") port.write(low, high, size, scratch);
  };
  return { port, size, move, viaScratch };
}

/** 1 if adding something to the low half `base` gave `sum` by wrapping round, else 0. */
function carry(base: number, sum: number): number {
  return sum >>> 0 < base >>> 0 ? 1 : 0;
}

export function atOffset(cpu: Cpu, { port, size, move, viaScratch }: Transfer, Rn: number, offset: number): Step {
  const { words } = cpu;
  const n = cpu.readX(Rn);
  const offsetHigh = offset >> 31;
  return () => {
    const base = words[n];
    const low = (base + offset) | 0;
    const high = (words[n + 1] + offsetHigh + carry(base, low)) | 0;
    const at = port.find(low, high, size);
    if (at >= 0) move(at);
    else viaScratch(low, high);
  };
}

/** Pre-index or post-index: the base moves by `offset`, unless the access faults. */
export function writingBack(cpu: Cpu, transfer: Transfer, Rn: number, offset: number, when: "pre" | "post"): Step {
  const { words } = cpu;
  const access = atOffset(cpu, transfer, Rn, when === "pre" ? offset : 0);
  const n = cpu.writeX(Rn);
  const offsetHigh = offset >> 31;
  return () => {
    access();
    const base = words[n];
    const low = (base + offset) | 0;
    words[n] = low;
    words[n + 1] += offsetHigh + carry(base, low);
  };
}

export function atIndex(cpu: Cpu, { port, size, move, viaScratch }: Transfer, Rn: number, index: Index): Step {
  const { words } = cpu;
  const { shift } = index;
  const [n, m] = [cpu.readX(Rn), cpu.readX(index.Rm)];
  // The index's high half is its own, or copies of its sign, or zero.
  const ownMask = index.wide ? -1 : 0;
  const signMask = !index.wide && index.signed ? -1 : 0;
  return () => {
    const base = words[n];
    const indexLow = words[m];
    const indexHigh = (words[m + 1] & ownMask) | ((indexLow >> 31) & signMask);
    const low = (base + (indexLow << shift)) | 0;
    const high = (words[n + 1] + ((indexHigh << shift) | ((indexLow >>> 1) >>> (31 - shift))) + carry(base, low)) | 0;
    const at = port.find(low, high, size);
    if (at >= 0) move(at);
    else viaScratch(low, high);
  };
}

export function atAddress({ port, size, move, viaScratch }: Transfer, address: bigint): Step {
  const [low, high] = [address, address >> 32n].map((half) => Number(BigInt.asIntN(32, half)) | 0);
  return () => {
    const at = port.find(low, high, size);
    if (at >= 0) move(at);
    else viaScratch(low, high);
  };
}
