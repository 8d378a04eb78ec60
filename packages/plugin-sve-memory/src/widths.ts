import type { Cpu } from "@bfsim/state";
import { SIZES, twoBits } from "./addressing.js";

/** How an element in memory differs from one in a register. */
export interface Widths {
  readonly memory: number;
  readonly element: number;
  readonly signed: boolean;
}

export const unsignedWidths: readonly Widths[] = SIZES.flatMap((memory) =>
  SIZES.slice(memory).map((element) => ({ memory, element, signed: false })),
);

export const loadWidths: readonly Widths[] = [
  ...unsignedWidths,
  ...unsignedWidths.filter(({ memory, element }) => memory < element).map((widths) => ({ ...widths, signed: true })),
];

/** The two halves of the manual's `dtype`. Sign-extending loads have the codes that would otherwise narrow. */
export function dtype({ memory, element, signed }: Widths): [string, string] {
  return signed ? [twoBits(~memory), twoBits(~element)] : [twoBits(memory), twoBits(element)];
}

/** Gives a function that reads up to 32 bits from anywhere in `cpu.bytes`, and extends them. */
export function valueReader({ bytes, view }: Cpu, { memory, signed }: Widths): (from: number) => number {
  if (memory === 0) return signed ? (from) => view.getInt8(from) : (from) => bytes[from];
  if (memory === 1) return signed ? (from) => view.getInt16(from, true) : (from) => view.getUint16(from, true);
  return (from) => view.getInt32(from, true);
}

/** Gives a function that fills the vector at `to` by extending the packed elements at `from`. */
export function extender(cpu: Cpu, widths: Widths): (to: number, from: number) => void {
  const { halves, words, vectorBytes } = cpu;
  const { memory, element, signed } = widths;
  const value = valueReader(cpu, widths);
  const elements = vectorBytes >> element;
  if (element <= 2) {
    const lanes = element === 1 ? halves : words;
    return (to, from) => {
      for (let lane = 0; lane < elements; lane++) lanes[(to >> element) + lane] = value(from + (lane << memory));
    };
  }
  return (to, from) => {
    for (let lane = 0; lane < elements; lane++) {
      const source = from + (lane << memory);
      const target = (to + (lane << element)) >> 2;
      words[target] = value(source);
      words[target + 1] = memory === 3 ? value(source + 4) : signed ? words[target] >> 31 : 0;
      if (element === 4) words[target + 2] = words[target + 3] = 0;
    }
  };
}

/** Gives a function that copies a piece of `size` for each of `count` elements, with a stride in bytes on each side. */
export function stridedCopier(
  { bytes, view }: Cpu,
  size: number,
  count: number,
  toStride: number,
  fromStride: number,
): (to: number, from: number) => void {
  const copyPiece = (to: number, from: number): void => {
    if (size === 0) bytes[to] = bytes[from];
    else if (size === 1) view.setInt16(to, view.getInt16(from, true), true);
    else for (let at = 0; at < 1 << size; at += 4) view.setInt32(to + at, view.getInt32(from + at, true), true);
  };
  return (to, from) => {
    for (let piece = 0; piece < count; piece++) copyPiece(to + piece * toStride, from + piece * fromStride);
  };
}
