import type { Cpu } from "./cpu.js";
import { InputError } from "./errors.js";
import { Slot } from "./layout.js";
import { hex, type Region } from "./memory.js";
import { SCALAR_SLOTS } from "./names.js";
import { hexBytes } from "./values.js";

/** Registers by name, spelled as in the JSON form. */
export type Changes = Record<string, string | boolean>;

/** A state at one moment. */
export interface Snapshot {
  readonly vl: number;
  readonly svl: number;
  /** @internal */ readonly registers: Int32Array;
  /** @internal Absent where memory was left out. */ readonly memory: ReadonlyMap<Region, Uint8Array> | undefined;
}

export function takeSnapshot(cpu: Cpu, vl: number, svl: number, withMemory: boolean, reuse?: Snapshot): Snapshot {
  const live = cpu.words.subarray(cpu.base >> 2, cpu.scratch >> 2);
  const registers = reuse?.registers.length === live.length ? reuse.registers : new Int32Array(live.length);
  registers.set(live);
  if (!withMemory) return { vl, svl, registers, memory: undefined };
  const { regions } = cpu.memory;
  return { vl, svl, registers, memory: new Map(regions.map((at) => [at, cpu.memory.read(at.address, at.size)])) };
}

/** @internal */
export function restoreSnapshot(cpu: Cpu, { registers, memory }: Snapshot): void {
  cpu.words.set(registers, cpu.base >> 2);
  if (!memory) return;
  for (const region of cpu.memory.regions.reverse()) if (!memory.has(region)) cpu.memory.unmap(region);
  const mapped = new Set(cpu.memory.regions);
  for (const [region, contents] of memory) {
    if (mapped.has(region)) cpu.memory.write(region.address, contents);
    else cpu.memory.map({ ...region, contents });
  }
}

export function checkLengths(snapshot: Snapshot, vl: number, svl: number): void {
  if (snapshot.vl === vl && snapshot.svl === svl) return;
  throw new InputError(`the snapshot has vl ${snapshot.vl} and svl ${snapshot.svl}, but the state ${vl} and ${svl}`);
}

/** @internal Whatever differs from the snapshot, with its present value. */
export function changesSince(cpu: Cpu, { registers, memory }: Snapshot): Changes {
  const { words, bytes, view, layout, base, vectorBytes, streamingBytes } = cpu;
  const changes: Changes = {};
  const differs = (offset: number, size: number): boolean => {
    const first = base >> 2;
    for (let at = offset >> 2; at < (offset + size) >> 2; at++) if (words[first + at] !== registers[at]) return true;
    return false;
  };

  const modeChanges = words[cpu.slot(Slot.svcr)] ^ registers[2 * Slot.svcr];
  if (modeChanges & 1) changes.sm = cpu.streaming;
  if (modeChanges & 2) changes.za = cpu.zaEnabled;
  for (const [name, slot] of SCALAR_SLOTS) {
    if (differs(8 * slot, 8)) changes[name] = hex(view.getBigUint64(base + 8 * slot, true));
  }
  for (let n = 0, at = layout.z; n < 32; n++, at += layout.zStride) {
    if (differs(at, layout.zStride)) changes[`z${n}`] = hexBytes(bytes, base + at, vectorBytes);
  }
  for (let n = 0, at = layout.p; n < 16; n++, at += layout.pStride) {
    if (differs(at, layout.pStride)) changes[`p${n}`] = hexBytes(bytes, base + at, vectorBytes / 8);
  }
  for (let n = 0, at = layout.za; n < streamingBytes; n++, at += streamingBytes) {
    if (differs(at, streamingBytes)) changes[`za[${n}]`] = hexBytes(bytes, base + at, streamingBytes);
  }
  for (const { region, storage } of memory ? cpu.memory.mappings : []) {
    const same = memory?.get(region)?.every((byte, at) => byte === bytes[storage + at]);
    if (!same) changes[`mem[${hex(region.address)}]`] = hexBytes(bytes, storage, region.size);
  }
  return changes;
}
