// What tells the forms of one Advanced SIMD instruction apart: the precision, and whether it is scalar or a vector.
import {
  type Behaviour,
  bytesOf,
  type Context,
  type Expression,
  type FloatType,
  type Lanes,
  scalar,
  set,
  setScalar,
  type Type,
  v,
} from "@bfsim/behaviour";
import {
  choice,
  fromFields,
  type Mode,
  modes,
  type OperandKind,
  type Operands,
  type Requirements,
} from "@bfsim/registry";
import { needing } from "./requirements.js";

export interface Shape {
  readonly type: FloatType;
  readonly letter: "h" | "s" | "d";
  readonly isScalar: boolean;
  /** A vector's arrangement `<T>`, whose value is the bit Q. */
  readonly operands: Readonly<Record<string, OperandKind>>;
  readonly requires: Requirements;
}

function vector(type: FloatType, letter: Shape["letter"], arrangements: (string | undefined)[]): Shape {
  const operands = { T: fromFields(["Q"], choice(arrangements)) };
  return { type, letter, isScalar: false, operands, requires: type === "f16" ? needing("fp16") : needing() };
}

export const VECTORS: readonly Shape[] = [
  vector("f16", "h", ["4h", "8h"]),
  vector("f32", "s", ["2s", "4s"]),
  vector("f64", "d", [undefined, "2d"]),
];

export const SCALARS: readonly Shape[] = VECTORS.map((shape) => ({ ...shape, isScalar: true, operands: {} }));

export const SHAPES: readonly Shape[] = [...VECTORS, ...SCALARS];

/** All the shapes, for an instruction whose scalar forms may run in streaming mode. */
export function withStreamingScalars(streaming: Mode["streaming"] = true): Shape[] {
  const mode = { ...modes.any, streaming };
  return [...VECTORS, ...SCALARS.map((shape) => ({ ...shape, requires: { ...shape.requires, mode } }))];
}

/** The vector shapes, for an instruction that needs this one feature in every precision. */
export function vectorsOf(feature: string): Shape[] {
  return VECTORS.map((shape) => ({ ...shape, requires: needing(feature) }));
}

/** The registers with these names, such as "dnm", as they are written. */
export function registers({ isScalar, letter }: Shape, names: string): string {
  return Array.from(names, (name) => (isScalar ? `<${letter.toUpperCase()}${name}>` : `<V${name}>.<T>`)).join(", ");
}

/** Bits 31 to 25 of an encoding. */
export function topBits({ isScalar }: Shape, U: string | number): string {
  return isScalar ? `01 ${U} 1111` : `0 Q:1 ${U} 0111`;
}

export function laneCount({ isScalar, type }: Shape, { T }: Operands): number {
  return isScalar ? 1 : (8 << T) / bytesOf(type);
}

export function read(shape: Shape, operands: Operands, register: number, type: Type = shape.type): Lanes {
  return shape.isScalar ? scalar(register, type) : v(register, type, laneCount(shape, operands));
}

/** Sets Vd. The lanes above a scalar become zero, unless FPCR.NEP is set and `mergesWith` names a register to copy. */
export function write(
  shape: Shape,
  operands: Operands,
  context: Context,
  value: Expression,
  mergesWith?: number,
): Behaviour {
  if (shape.isScalar && mergesWith !== undefined) return setScalar(context, operands.Rd, value, mergesWith);
  return set(read(shape, operands, operands.Rd, value.type), value);
}
