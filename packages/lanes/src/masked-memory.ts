import type { Cpu } from "@bfsim/state";
import { copier } from "./copy.js";
import { activeBelow, type Mask } from "./masks.js";

/** `base + (index << shift)` or `base + offset`, where `base` and `index` are the numbers of X registers. */
export interface Address {
  readonly base: number;
  readonly index?: number;
  readonly shift?: number;
  readonly offset?: number;
}

/**
 * Gives a function that reads `unitBytes` of memory for each element of a mask, or once if there is no mask.
 * It returns where in `cpu.bytes` they lie: in place, or at `cpu.scratch` with zeros for inactive elements.
 */
export function activeReader(cpu: Cpu, address: Address, unitBytes: number, mask?: Mask): () => number {
  const { words, scratch } = cpu;
  const { size, findWhole, transfer } = contiguous(cpu, "read", address, unitBytes, mask);
  const gather = (): number => {
    for (let at = scratch; at < scratch + size; at += 4) words[at >> 2] = 0;
    transfer(scratch);
    return scratch;
  };
  return () => {
    const found = findWhole();
    return found >= 0 ? found : gather();
  };
}

/** As `activeReader`, but the function copies the active elements from `from` in `cpu.bytes` to memory. */
export function activeWriter(cpu: Cpu, address: Address, unitBytes: number, mask?: Mask): (from: number) => void {
  const { size, findWhole, transfer } = contiguous(cpu, "write", address, unitBytes, mask);
  const copy = size % 16 === 0 ? copier(cpu, size) : (to: number, from: number) => copyRun(cpu, to, from, size);
  return (from) => {
    const found = findWhole();
    if (found >= 0) copy(found, from);
    else transfer(from);
  };
}

interface Contiguous {
  readonly size: number;
  /** Where the memory is, or -1 unless every element is active and can be reached in place. */
  findWhole(): number;
  /** Moves each run of active elements between memory and `image`, or faults and moves none. */
  transfer(image: number): void;
}

const UNPREDICATED: Mask = { size: 1, elementBytes: 1, isFull: () => true, word: () => 1 };

function contiguous(
  cpu: Cpu,
  access: "read" | "write",
  address: Address,
  unit: number,
  mask = UNPREDICATED,
): Contiguous {
  const { words } = cpu;
  const { shift = 0, offset = 0 } = address;
  const { elementBytes, isFull } = mask;
  const base = cpu.readX(address.base);
  const index = cpu.readX(address.index ?? 31);
  const port = cpu.memory.port(access);
  const elements = (mask.size / elementBytes) | 0;
  const size = elements * unit;
  /** The low and high 32 bits of the address of element 0, as `find` last worked them out. */
  const start = new Int32Array(2);

  // Either the index or the offset is zero, so only the sum with the base can carry.
  const find = (length: number): number => {
    const added = (words[index] << shift) | offset;
    const addedHigh = (words[index + 1] << shift) | ((words[index] >>> 1) >>> (31 - shift)) | (offset >> 31);
    const low = (words[base] + added) | 0;
    start[0] = low;
    start[1] = words[base + 1] + addedHigh + (low >>> 0 < added >>> 0 ? 1 : 0);
    return port.find(low, start[1], length);
  };
  const low = (lane: number): number => (start[0] + lane * unit) | 0;
  const high = (lane: number): number => (start[1] + (low(lane) >>> 0 < start[0] >>> 0 ? 1 : 0)) | 0;

  const transferRuns = (image: number): void => {
    for (let lane = seek(mask, 0, true); lane < elements; lane = seek(mask, lane + 1, true))
      port.check(low(lane), high(lane), unit, mask === UNPREDICATED ? undefined : lane);
    for (let first = seek(mask, 0, true); first < elements; ) {
      const end = seek(mask, first, false);
      port[access](low(first), high(first), (end - first) * unit, image + first * unit);
      first = seek(mask, end, true);
    }
  };
  const transfer = (image: number): void => {
    // A predicate that is not full is usually that of a loop's last pass, where the active elements all come first.
    const leading = seek(mask, 0, false);
    const isPrefix = seek(mask, leading, true) === elements;
    if (isPrefix && leading === 0) return;
    const found = find(leading * unit);
    if (!isPrefix || found < 0) transferRuns(image);
    else if (access === "read") copyRun(cpu, image, found, leading * unit);
    else copyRun(cpu, found, image, leading * unit);
  };
  return { size, findWhole: () => (isFull() ? find(size) : -1), transfer };
}

/** The first element from `from` on that is active, or inactive. If there is none, the number of elements. */
function seek({ size, elementBytes, word }: Mask, from: number, active: boolean): number {
  const scale = 31 - Math.clz32(elementBytes);
  for (let byte = from << scale; byte < size; byte = (byte | 31) + 1) {
    const wanted = active ? word(byte >> 5) : activeBelow(32, elementBytes) ^ word(byte >> 5);
    const ahead = wanted >> (byte & 31);
    if (ahead !== 0) return Math.min(byte + 31 - Math.clz32(ahead & -ahead), size) >> scale;
  }
  return size >> scale;
}

function copyRun({ bytes, view }: Cpu, to: number, from: number, length: number): void {
  let done = 0;
  for (; done + 4 <= length; done += 4) view.setInt32(to + done, view.getInt32(from + done, true), true);
  for (; done < length; done++) bytes[to + done] = bytes[from + done];
}
