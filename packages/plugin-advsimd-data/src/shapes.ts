// What tells the forms of one instruction apart: the size of its elements, and whether it is scalar or a vector.
import { type IntegerType, type Lanes, type Size, scalar, signed, startingAt, unsigned, v } from "@bfsim/behaviour";
import { fromFields, type OperandKind, type Operands } from "@bfsim/registry";
import {
  ARRANGEMENTS,
  arrangement,
  arrangementOfSize,
  binary,
  choiceOf,
  countOf,
  LETTERS,
  NARROW_SIZES,
  SIZES,
  sizeOf,
} from "./arrangements.js";

/** `signed` or `unsigned`. Where the sign makes no difference, arithmetic shows signed lanes and the rest unsigned. */
export type Sign = (size: Size) => IntegerType;

/** The two forms of an instruction such as SMAX and UMAX. */
export const SIGNS: readonly { letter: string; U: number; sign: Sign }[] = [
  { letter: "s", U: 0, sign: signed },
  { letter: "u", U: 1, sign: unsigned },
];

/** The elements that one word works on. Where it has two widths, these are the narrow ones. */
export interface Layout {
  readonly bytes: number;
  readonly count: number;
  /** Whether they are the upper 64 bits of their register, as where a mnemonic ends in 2. */
  readonly isUpper?: boolean;
}

export interface Shape {
  /** What follows the mnemonic. */
  readonly suffix: string;
  /** Bits 31 to 25. */
  top(U: number): string;
  /** Bits 23 and 22, in the encodings that have the size there. */
  readonly sizeBits: string;
  readonly operands: Readonly<Record<string, OperandKind>>;
  /** How the register `d`, `n` or `m` is written. */
  register(name: string, isWide?: boolean): string;
  layout(operands: Operands): Layout;
}

/** A shape with one size of element, for encodings whose other fields depend on it. */
export interface SizedShape extends Shape {
  readonly size: number;
}

function layoutOf(arranged: number): Layout {
  return { bytes: 1 << sizeOf(arranged), count: countOf(arranged) };
}

/** Vectors in any of these arrangements, as `arrangement` takes them. */
export function vectors(names: string): Shape {
  return {
    suffix: "",
    top: (U) => `0 Q:1 ${U} 0111`,
    sizeBits: "size:2",
    operands: { T: arrangement(names) },
    register: (name) => `<V${name}>.<T>`,
    layout: ({ T }) => layoutOf(T),
  };
}

export const ANY_VECTOR: Shape = vectors("8b 16b 4h 8h 2s 4s - 2d");
export const NARROW_VECTOR: Shape = vectors("8b 16b 4h 8h 2s 4s");

/** By size. */
export const VECTORS: readonly SizedShape[] = SIZES.map((size) => ({
  ...ANY_VECTOR,
  size,
  sizeBits: binary(size, 2),
  operands: { T: arrangementOfSize(size) },
  layout: ({ T }) => layoutOf(2 * size + T),
}));

/** By size. */
export const SCALARS: readonly SizedShape[] = SIZES.map((size) => ({
  size,
  suffix: "",
  top: (U) => `01 ${U} 1111`,
  sizeBits: binary(size, 2),
  operands: {},
  register: (name, isWide) => `<${LETTERS[isWide ? size + 1 : size].toUpperCase()}${name}>`,
  layout: () => ({ bytes: 1 << size, count: 1 }),
}));

/** Most scalar forms are only for D registers. */
export const VECTOR_OR_D: readonly Shape[] = [ANY_VECTOR, SCALARS[3]];

/** Vectors of two widths: the form on the lower 64 bits of the narrow one, and the form on its upper 64 bits. */
export const TWO_WIDTHS: readonly Shape[] = [0, 1].map((Q) => ({
  suffix: Q ? "2" : "",
  top: (U) => `0 ${Q} ${U} 0111`,
  sizeBits: "size:2",
  operands: {
    Ta: fromFields(["size"], choiceOf("8h 4s 2d")),
    Tb: fromFields(["size"], choiceOf(Q ? "16b 8h 4s" : "8b 4h 2s")),
  },
  register: (name, isWide) => `<V${name}>.<T${isWide ? "a" : "b"}>`,
  layout: ({ Tb }) => ({ ...layoutOf(2 * Tb), isUpper: Q === 1 }),
}));

/** As `TWO_WIDTHS`, for each size of the narrow elements. */
export const SIZED_TWO_WIDTHS: readonly SizedShape[] = TWO_WIDTHS.flatMap((shape, Q) =>
  NARROW_SIZES.map(
    (size): SizedShape => ({
      ...shape,
      size,
      sizeBits: binary(size, 2),
      operands: {},
      register: (name, isWide) => `<V${name}>.${ARRANGEMENTS[2 * size + (isWide ? 3 : Q)]}`,
      layout: () => shape.layout({ Tb: size }),
    }),
  ),
);

/** The doubling multiplies and the products by element take only elements of 16 or 32 bits. */
export function of16Or32Bits(...shapes: (readonly SizedShape[])[]): SizedShape[] {
  return shapes.flat().filter(({ size }) => size === 1 || size === 2);
}

/** The registers with these names, such as "dnm", as they are written. Those named in `wide` have the double width. */
export function registers(shape: Shape, names: string, wide = ""): string {
  return Array.from(names, (name) => shape.register(name, wide.includes(name))).join(", ");
}

/** A register's elements, to read or to set. Setting upper ones leaves the lower 64 bits alone. */
export function elements(register: number, sign: Sign, { bytes, count, isUpper }: Layout): Lanes {
  if (count === 1) return scalar(register, sign(bytes));
  if (!isUpper) return v(register, sign(bytes), count);
  return { ...startingAt(v(register, sign(bytes), 2 * count), count), count };
}

export function widened({ bytes, count }: Layout): Layout {
  return { bytes: 2 * bytes, count };
}
