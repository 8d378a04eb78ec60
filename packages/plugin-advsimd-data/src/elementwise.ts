import type { Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { vectorWriter } from "./v-register.js";

/** Integer arithmetic on one lane. Bits of the result beyond the element's are dropped. */
export interface Operation {
  /** Where no element has over 32 bits. Narrower ones come extended; 32-bit ones come signed, whatever they are. */
  small(a: number, b: number, old: number): number;
  /** Where some element has 64 bits. */
  large(a: bigint, b: bigint, old: bigint): bigint;
}

/** An operand: the byte address of the element for each lane. */
export interface Source {
  readonly size: number;
  readonly signed: boolean;
  address(lane: number): number;
}

export interface Target {
  readonly register: number;
  readonly size: number;
  readonly count: number;
  /** Whether the results go in the high half, and the low half stays. */
  readonly high?: boolean;
  /** Whether the operation computes with the old elements, beyond keeping some of their bits. */
  readonly accumulates?: boolean;
}

/** Lane n takes element `first + step × n` of a V register. */
export function elements(cpu: Cpu, register: number, size: number, signed = false, first = 0, step = 1): Source {
  const start = cpu.readZ(register);
  return { size, signed, address: (lane) => start + ((first + step * lane) << size) };
}

export function smallReader(cpu: Cpu, { size, signed, address }: Source, count: number): (lane: number) => number {
  const { words } = cpu;
  const addresses = Int32Array.from({ length: count }, (_, lane) => address(lane));
  const spare = 32 - (8 << size);
  const mask = signed ? -1 : (-1 >>> spare) | 0;
  return (lane) => {
    const at = addresses[lane];
    return ((words[at >> 2] << (spare - 8 * (at & 3))) >> spare) & mask;
  };
}

function largeReader(cpu: Cpu, source: Source, count: number): (lane: number) => bigint {
  const { view } = cpu;
  const { size, signed, address } = source;
  if (size === 3)
    return (lane) => (signed ? view.getBigInt64(address(lane), true) : view.getBigUint64(address(lane), true));
  const read = smallReader(cpu, source, count);
  return (lane) => BigInt(signed ? read(lane) : read(lane) >>> 0);
}

export function elementwise(cpu: Cpu, target: Target, operation: Operation, first: Source, second = first): Step {
  const { register, size, count, high, accumulates } = target;
  const { bytes, halves, words, view, scratch } = cpu;
  const { small, large } = operation;
  const write = vectorWriter(cpu, register);
  const start = accumulates ? cpu.readZ(register) : cpu.writeZ(register);
  const sources = [first, second, { size, signed: false, address: (lane: number) => start + (lane << size) }];
  const results = size === 0 ? bytes : size === 1 ? halves : words;
  const [to, result, old] = [scratch >> size, scratch >> 2, start >> 2];
  const full = count << size === 16;
  const commit = (): void => {
    if (high) write(words[old], words[old + 1], words[result], words[result + 1]);
    else write(words[result], words[result + 1], full ? words[result + 2] : 0, full ? words[result + 3] : 0);
  };

  if (sources.some((source) => source.size === 3)) {
    const [a, b, c] = sources.map((source) => largeReader(cpu, source, count));
    return () => {
      // Each store runs over the lanes after it, which are stored later.
      for (let lane = 0; lane < count; lane++)
        view.setBigInt64(scratch + (lane << size), large(a(lane), b(lane), c(lane)), true);
      commit();
    };
  }
  if (count === 4 && sources.every((source) => source.size === 2)) {
    const [a, b, c] = sources.map(({ address }) => Int32Array.from({ length: 4 }, (_, lane) => address(lane) >> 2));
    const word = (lane: number): number => small(words[a[lane]], words[b[lane]], words[c[lane]]) | 0;
    return () => write(word(0), word(1), word(2), word(3));
  }
  const [a, b, c] = sources.map((source) => smallReader(cpu, source, count));
  return () => {
    for (let lane = 0; lane < count; lane++) results[to + lane] = small(a(lane), b(lane), c(lane));
    commit();
  };
}
