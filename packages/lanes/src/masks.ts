import type { Cpu } from "@bfsim/state";
import { copier } from "./copy.js";

/** Which elements of one or more vectors are active. It looks at its register on each call. */
export interface Mask {
  /** The bytes that it governs. */
  readonly size: number;
  readonly elementBytes: number;
  isFull(): boolean;
  /** A bit for each of the 32 bytes from `32 * index` on, which is set where an active element starts. */
  word(index: number): number;
}

const ELEMENT_STARTS = [-1, 0x5555_5555, 0x1111_1111, 0x0101_0101, 0x0001_0001];

/** A word of a predicate in which the elements that start below byte `end` are active. Any `end` will do. */
export function activeBelow(end: number, elementBytes: number): number {
  const starts = ELEMENT_STARTS[31 - Math.clz32(elementBytes)];
  return end >= 32 ? starts : end > 0 ? starts & ~(-1 << end) : 0;
}

/** The mask of a P register, over the first `size` bytes of a vector. */
export function predicateMask(cpu: Cpu, number: number, elementBytes: number, size = cpu.vectorBytes): Mask {
  const { words } = cpu;
  const at = cpu.readP(number) >> 2;
  const first = activeBelow(size, elementBytes);
  const second = activeBelow(size - 32, elementBytes);
  const isFull =
    size <= 64
      ? (): boolean => ((first & ~words[at]) | (second & ~words[at + 1])) === 0
      : (): boolean => {
          let common = first;
          for (let index = 0; index < size >> 5; index++) common &= words[at + index];
          return common === first;
        };
  return { size, elementBytes, isFull, word: (index) => words[at + index] & first };
}

/**
 * The mask of a predicate-as-counter, over two or four vectors. The counter's lowest set bit gives the size
 * of its own elements, the bits above that count the active ones, and bit 15 makes those the inactive ones.
 */
export function counterMask(cpu: Cpu, number: number, elementBytes: number, vectors: number): Mask {
  const { halves, vectorBytes } = cpu;
  const at = cpu.readP(number) >> 1;
  const size = vectors * vectorBytes;
  const countBits = 8 * vectorBytes - 1;
  const word = (index: number): number => {
    const counter = halves[at];
    const unit = counter & -counter;
    if ((unit & 15) === 0) return 0;
    const spacing = Math.max(unit, elementBytes);
    const counted = activeBelow((((counter & countBits) ^ unit) >> 1) - 32 * index, spacing);
    return counter & 0x8000 ? activeBelow(32, spacing) ^ counted : counted;
  };
  const isFull = (): boolean => {
    const counter = halves[at];
    const unit = counter & -counter;
    const end = ((counter & countBits) ^ unit) >> 1;
    return unit !== 0 && unit <= elementBytes && (counter & 0x8000 ? end === 0 : end > size - elementBytes);
  };
  return { size, elementBytes, isFull, word };
}

/** Gives a function that sets each element at `to` to the one at `active` or at `inactive`. */
export function blender(cpu: Cpu, mask: Mask): (to: number, active: number, inactive: number) => void {
  const { words } = cpu;
  const { size, elementBytes, isFull, word } = mask;
  const copy = copier(cpu, size);
  const blend = (to: number, active: number, inactive: number): void => {
    for (let index = 0, byteBits = 0; index < size >> 2; index++, byteBits >>= 4) {
      if ((index & 7) === 0) byteBits = Math.imul(word(index >> 3), (1 << elementBytes) - 1);
      // The first product moves each of four bits to the bottom of a byte, and the second fills the byte.
      const chosen = Math.imul(Math.imul(byteBits & 15, 0x20_4081) & 0x0101_0101, 255);
      words[to + index] = (words[active + index] & chosen) | (words[inactive + index] & ~chosen);
    }
  };
  return (to, active, inactive) => (isFull() ? copy(to, active) : blend(to >> 2, active >> 2, inactive >> 2));
}
