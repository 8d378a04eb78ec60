import { activeBelow, type Mask } from "@bfsim/lanes";
import type { Cpu } from "@bfsim/state";

/** NZCV after a predicate test: N if the first element is active, Z if none is, and C unless the last is. */
export const FIRST = 1 << 31;
export const NOT_LAST = 1 << 29;
export const NONE = (1 << 30) | NOT_LAST;

/** The 32-bit words of a predicate, of which the last may be half used. */
export function predicateWords(cpu: Cpu): number {
  return (cpu.vectorBytes + 31) >> 5;
}

/** Gives a function that makes active in a P register just the elements from byte `start` up to byte `end`. */
export function rangeWriter(cpu: Cpu, number: number, size: number): (start: number, end: number) => void {
  const { words, vectorBytes } = cpu;
  const at = cpu.writeP(number) >> 2;
  const count = predicateWords(cpu);
  const all = activeBelow(vectorBytes, 1 << size);
  const word = (start: number, end: number): number => all & activeBelow(end, 1) & ~activeBelow(start, 1);
  return (start, end) => {
    const isFull = start <= 0 && end >= vectorBytes;
    for (let index = 0; index < count; index++)
      words[at + index] = isFull ? all : word(start - 32 * index, end - 32 * index);
  };
}

/** Gives a function that writes a predicate-as-counter: the first `count` elements are active, or all but those. */
export function counterWriter(cpu: Cpu, number: number, size: number): (count: number, invert: boolean) => void {
  const { words } = cpu;
  const at = cpu.writeP(number) >> 2;
  const end = at + predicateWords(cpu);
  return (count, invert) => {
    words[at] = invert ? 0x8000 | ((2 * count + 1) << size) : count === 0 ? 0 : (2 * count + 1) << size;
    for (let index = at + 1; index < end; index++) words[index] = 0;
  };
}

/** Gives a function that copies a predicate between two addresses. */
export function predicateCopier(cpu: Cpu): (to: number, from: number) => void {
  const { halves } = cpu;
  const count = cpu.vectorBytes >> 4;
  return (to, from) => {
    for (let index = 0; index < count; index++) halves[(to >> 1) + index] = halves[(from >> 1) + index];
  };
}

/** Gives a function that sets NZCV by the predicate at an address, at the active elements of a mask. */
export function tester(cpu: Cpu, { word }: Mask): (tested: number) => void {
  const { words, nzcvIndex } = cpu;
  const count = predicateWords(cpu);
  return (tested) => {
    let first = -1;
    let last = 0;
    let any = 0;
    for (let index = 0; index < count; index++) {
      const active = word(index);
      if (active === 0) continue;
      const result = words[(tested >> 2) + index] & active;
      if (first < 0) first = result & (active & -active) ? 1 : 0;
      last = (result << Math.clz32(active)) >>> 31;
      any |= result;
    }
    words[nzcvIndex] = any === 0 ? NONE : (first << 31) | (last ? 0 : NOT_LAST);
  };
}

/** The number of elements that are active in both masks. */
export function countActive(one: Mask, other = one): number {
  let count = 0;
  for (let index = 0; 32 * index < one.size; index++) {
    const both = one.word(index) & other.word(index);
    const pairs = (both - ((both >>> 1) & 0x5555_5555)) | 0;
    const nibbles = (pairs & 0x3333_3333) + ((pairs >>> 2) & 0x3333_3333);
    count += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f_0f0f, 0x0101_0101) >>> 24;
  }
  return count;
}
