import type { Cpu } from "./cpu.js";
import { InputError } from "./errors.js";
import { hex, hexBytes } from "./hex.js";
import { FFR, Slot, ZT0_BYTES } from "./layout.js";
import { SCALAR_SLOTS } from "./names.js";
import { type Region, storedSize } from "./region.js";

/** Registers by name, spelled as in the JSON form. */
export type Changes = Record<string, string | boolean>;

/** A state at one moment. */
export interface Snapshot {
  readonly vl: number;
  readonly svl: number;
  /** @internal It stops short of ZA where that is all zeros. */ readonly registers: Int32Array;
  /** @internal Absent where memory was left out. */ readonly memory: ReadonlyMap<Region, Uint8Array> | undefined;
}

export function takeSnapshot(cpu: Cpu, vl: number, svl: number, withMemory: boolean, reuse?: Snapshot): Snapshot {
  const live = cpu.words.subarray(cpu.backing.base >> 2, cpu.backing.usedEnd >> 2);
  const room = reuse?.registers.buffer;
  const registers =
    room && room.byteLength >= live.byteLength ? new Int32Array(room, 0, live.length) : new Int32Array(live.length);
  registers.set(live);
  if (!withMemory) return { vl, svl, registers, memory: undefined };
  const memory = new Map<Region, Uint8Array>();
  for (const mapping of cpu.memory.mappings.all()) {
    memory.set(mapping.region, cpu.memory.read(mapping.region.address, storedSize(mapping)));
  }
  return { vl, svl, registers, memory };
}

function includesZa({ backing: { layout } }: Cpu, registers: Int32Array): boolean {
  return 4 * registers.length > layout.za;
}

/** @internal */
export function restoreSnapshot(cpu: Cpu, { registers, memory }: Snapshot): void {
  cpu.words.set(registers, cpu.backing.base >> 2);
  cpu.words.fill(0, (cpu.backing.base >> 2) + registers.length, cpu.backing.usedEnd >> 2);
  cpu.backing.isZaUsed = includesZa(cpu, registers);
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

const namesByFile = { z: [] as string[], p: [] as string[], za: [] as string[], zt: [] as string[] };
namesByFile.p[FFR] = "ffr";

/** A key that is made anew each time costs more than the comparison. */
function nameOf(file: keyof typeof namesByFile, n: number): string {
  namesByFile[file][n] ??= file === "za" ? `za[${n}]` : `${file}${n}`;
  return namesByFile[file][n];
}

const SCALAR_NAMES: readonly string[] = [...SCALAR_SLOTS.keys()];
const SCALAR_WORDS: readonly number[] = [...SCALAR_SLOTS.values()].map((slot) => 2 * slot);

/** The offset of the first word in a range that is not the snapshot's, or the range's end. */
function firstDifference({ words, backing: { base } }: Cpu, registers: Int32Array, from: number, to: number): number {
  const first = base >> 2;
  const end = to >> 2;
  let at = from >> 2;
  if (end > registers.length) while (at < end && words[first + at] === 0) at++;
  else {
    // Nearly all words are the same, and four to a branch take half the time.
    for (let live = first + at; at + 4 <= end; at += 4, live += 4) {
      const low = (words[live] ^ registers[at]) | (words[live + 1] ^ registers[at + 1]);
      if (low | (words[live + 2] ^ registers[at + 2]) | (words[live + 3] ^ registers[at + 3])) break;
    }
    while (at < end && words[first + at] === registers[at]) at++;
  }
  return 4 * at;
}

/** @internal Whatever differs from the snapshot, with its present value. */
export function changesSince(cpu: Cpu, { registers, memory }: Snapshot): Changes {
  const { words, bytes, view, vectorBytes, streamingBytes } = cpu;
  const { layout, base } = cpu.backing;
  const changes: Changes = {};
  const compareFile = (
    file: keyof typeof namesByFile,
    start: number,
    end: number,
    stride: number,
    size: number,
  ): void => {
    for (let at = firstDifference(cpu, registers, start, end); at < end; ) {
      const n = Math.floor((at - start) / stride);
      changes[nameOf(file, n)] = hexBytes(bytes, base + start + n * stride, size);
      at = firstDifference(cpu, registers, start + (n + 1) * stride, end);
    }
  };

  const modeChanges = words[cpu.backing.slot(Slot.svcr)] ^ registers[2 * Slot.svcr];
  if (modeChanges & 1) changes.sm = cpu.streaming;
  if (modeChanges & 2) changes.za = cpu.zaEnabled;
  for (let index = 0; index < SCALAR_WORDS.length; index++) {
    const at = SCALAR_WORDS[index];
    const live = (base >> 2) + at;
    if (words[live] !== registers[at] || words[live + 1] !== registers[at + 1])
      changes[SCALAR_NAMES[index]] = hex(view.getBigUint64(4 * live, true));
  }
  compareFile("z", layout.z, layout.za, layout.zStride, vectorBytes);
  compareFile("p", layout.p, layout.z, layout.pStride, vectorBytes / 8);
  compareFile("zt", layout.zt0, layout.p, ZT0_BYTES, ZT0_BYTES);
  if (cpu.backing.isZaUsed || includesZa(cpu, registers))
    compareFile("za", layout.za, layout.scratch, streamingBytes, streamingBytes);
  for (const mapping of memory ? cpu.memory.mappings.all() : []) {
    const { region, storage } = mapping;
    if (storedSize(mapping) < region.size) continue;
    const same = memory?.get(region)?.every((byte, at) => byte === bytes[storage + at]);
    if (!same) changes[`mem[${hex(region.address)}]`] = hexBytes(bytes, storage, region.size);
  }
  return changes;
}
