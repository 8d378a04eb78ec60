import type { LaneFormat } from "@bfsim/state";

/** `lanewise` has only these formats. For any other, use `@bfsim/behaviour`. */
const FORMAT_BYTES = { fp8: 1, bf16: 2, i16: 2, f32: 4 } as const;
const SIZE_FORMATS = { b: "fp8", h: "bf16", s: "f32" } as const;
export type Size = keyof typeof SIZE_FORMATS;

/** Says which element of a register goes with each lane of the result. */
export interface View {
  readonly number: number;
  readonly elementBytes: number;
  readonly element: (lane: number) => number;
  /** How many elements further on each row of a tile looks. */
  readonly rowStep: number;
}

/** The ZA vectors that a W register and an offset select. */
export interface ZaGroup {
  readonly selector: number;
  readonly offset: number;
  /** The number of groups that ZA is cut into: 1, 2 or 4. */
  readonly count: number;
  /** The consecutive vectors in each: 1, or 2 for a double-vector group. */
  readonly span: number;
}

/** Values in a register: an operand, or where results go. */
export interface Lanes extends View {
  readonly kind: "lanes";
  readonly file: "z" | "tile" | ZaGroup;
  readonly format: LaneFormat;
}

/** Truth values in a register: an element of a predicate, or a bit of a Z register. */
export interface Bits extends View {
  readonly kind: "bits";
  readonly file: "p" | "z";
}

const identity = (lane: number): number => lane;

function lanes(file: Lanes["file"], number: number, format: keyof typeof FORMAT_BYTES): Lanes {
  return { kind: "lanes", file, number, format, elementBytes: FORMAT_BYTES[format], element: identity, rowStep: 0 };
}

/** A Z or V register as FP8, BFloat16 or binary32 lanes. Numbers past 31 wrap, as lists do. */
export function z(number: number, size: Size): Lanes {
  return lanes("z", number % 32, SIZE_FORMATS[size]);
}

/** A Z register as signed 16-bit integers. */
export function integers(number: number): Lanes {
  return lanes("z", number % 32, "i16");
}

/** A ZA tile. An assignment to one runs for each of its rows, with its columns for lanes. */
export function tile(number: number, size: Size): Lanes {
  return lanes("tile", number, SIZE_FORMATS[size]);
}

/** The vectors of `za.size[selector, offset, vgx count]`, in order: `span` of them for each register of a list. */
export function zaVectors(size: Size, selector: number, offset: number, count: number, span = 1): Lanes[] {
  const group = { selector, offset, count, span };
  return Array.from({ length: count * span }, (_, member) => lanes(group, member, SIZE_FORMATS[size]));
}

/** Whether each element is active in a predicate. */
export function active(number: number, size: Size): Bits {
  const elementBytes = FORMAT_BYTES[SIZE_FORMATS[size]];
  return { kind: "bits", file: "p", number, elementBytes, element: identity, rowStep: 0 };
}

/** The single bits of a Z register. */
export function bitsOf(number: number): Bits {
  return { kind: "bits", file: "z", number, elementBytes: 1, element: identity, rowStep: 0 };
}

/** Each lane takes the view's lane `source(lane)`. */
export function pick<V extends View>(view: V, source: (lane: number) => number): V {
  const { element } = view;
  return { ...view, element: (lane: number) => element(source(lane)) };
}

export function even<V extends View>(view: V): V {
  return pick(view, (lane) => 2 * lane);
}

export function odd<V extends View>(view: V): V {
  return pick(view, (lane) => 2 * lane + 1);
}

/** Within each 128-bit segment, repeats its `index`-th lane, or its `index`-th run of `width` lanes. */
export function indexed(view: Lanes, index: number, width = 1): Lanes {
  const segment = 16 / view.elementBytes;
  return pick(view, (lane) => lane - (lane % segment) + index * width + (lane % width));
}

/** All of a tile's row r takes the view's lane r. The view's elements must be evenly spaced. */
export function perRow<V extends View>(view: V): V {
  const first = view.element(0);
  return { ...view, element: () => first, rowStep: view.element(1) - first };
}
