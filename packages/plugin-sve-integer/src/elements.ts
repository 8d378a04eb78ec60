import { blender, predicateMask } from "@bfsim/lanes";
import type { Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";

/** Fills the vector at an address. */
export type Producer = (to: number) => void;

/** Gives a function that reads an element of up to 32 bits, or the low half of a wider one, and extends it. */
export function elementReader({ bytes, halves, words }: Cpu, size: number, signed: boolean): (at: number) => number {
  if (size === 0) return signed ? (at) => (bytes[at] << 24) >> 24 : (at) => bytes[at];
  if (size === 1) return signed ? (at) => (halves[at >> 1] << 16) >> 16 : (at) => halves[at >> 1];
  return (at) => words[at >> 2];
}

/** Gives a function that writes an element from the halves of a 64-bit value. */
export function elementWriter(cpu: Cpu, size: number): (at: number, low: number, high: number) => void {
  const { words } = cpu;
  const unit = Math.min(size, 2);
  const units = [cpu.bytes, cpu.halves, words][unit];
  return (at, low, high) => {
    units[at >> unit] = low;
    if (size === 3) words[(at >> 2) + 1] = high;
  };
}

/** Gives a function that reads an element as a number. Past 2⁵³ it rounds, but still compares well with small ones. */
export function numberReader(cpu: Cpu, size: number, signed: boolean): (at: number) => number {
  const read = elementReader(cpu, size, signed);
  const top = signed ? read : (at: number): number => read(at) >>> 0;
  return size < 3 ? top : (at) => top(at + 4) * 2 ** 32 + (read(at) >>> 0);
}

/** Gives a function that sets each element of the vector at `to`, from the halves of a 64-bit value. */
export function filler({ words, vectorBytes }: Cpu, size: number): (to: number, low: number, high: number) => void {
  const keep = [0xff, 0xffff, -1, -1][size];
  const spread = [0x0101_0101, 0x0001_0001, 1, 1][size];
  return (to, low, high) => {
    const even = Math.imul(low & keep, spread);
    const odd = size === 3 ? high : even;
    for (let at = to >> 2, end = (to + vectorBytes) >> 2; at < end; at += 4) {
      words[at] = words[at + 2] = even;
      words[at + 1] = words[at + 3] = odd;
    }
  };
}

export function constant(cpu: Cpu, size: number, low: number, high = low >> 31): Producer {
  const fill = filler(cpu, size);
  return (to) => fill(to, low, high);
}

export function unpredicated(cpu: Cpu, Zd: number, produce: Producer): Step {
  const to = cpu.writeZ(Zd);
  return () => produce(to);
}

/** The producer must allow its destination to be one of its sources, and leave the last two vectors of scratch. */
export function predicated(cpu: Cpu, Zd: number, Pg: number, size: number, produce: Producer, merges = true): Step {
  const mask = predicateMask(cpu, Pg, 1 << size);
  const { isFull } = mask;
  const blend = blender(cpu, mask);
  const clear = constant(cpu, 0, 0);
  const to = cpu.writeZ(Zd);
  const result = cpu.scratch + 6 * cpu.vectorBytes;
  const inactive = merges ? to : result + cpu.vectorBytes;
  const partly = (): void => {
    produce(result);
    if (!merges) clear(inactive);
    blend(to, result, inactive);
  };
  return () => (isFull() ? produce(to) : partly());
}
