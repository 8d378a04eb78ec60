// Operations on vectors of integers.
import { bitsOf, bytesOf, type Expression, isSigned, type Type } from "@bfsim/behaviour";
import type { Computation, Operation, Reduction } from "@bfsim/behaviour/internal";
import { combine } from "@bfsim/simd";
import { extractLane, i8x16, i16x8, i32x4, i64x2, int, type Node, replaceLane, splat, v128 } from "@bfsim/wasm";
import { assemble, bytesOfVector, splatConstant } from "./bytes.js";
import { dotProductLanes } from "./dot-products.js";
import { integerOperation } from "./integers.js";
import { LaneSet } from "./lane-set.js";
import { type Lowering, Unsupported } from "./lowering.js";

export function shapeOf(size: number): typeof i8x16 | typeof i16x8 | typeof i32x4 | typeof i64x2 {
  if (size > 8) throw new Unsupported("128-bit arithmetic");
  return size === 1 ? i8x16 : size === 2 ? i16x8 : size === 4 ? i32x4 : i64x2;
}

export function fromScalars(scalars: readonly Node[], size: number): Node {
  const [first, ...others] = scalars;
  return others.reduce((vector, value, at) => replaceLane(vector, size, at + 1, value), shapeOf(size).splat(first));
}

export function greaterLanes(type: Type, a: Node, b: Node): Node {
  const shape = shapeOf(bytesOf(type));
  if (isSigned(type)) return shape.greater(a, b);
  if ("greaterUnsigned" in shape) return shape.greaterUnsigned(a, b);
  const sign = splatConstant(1n << 63n, 8);
  return shape.greater(v128.xor(a, sign), v128.xor(b, sign));
}

/** An operation of two vectors that SIMD has, or can be made to have cheaply. */
function binaryLanes({ name }: Operation, type: Type): ((a: Node, b: Node) => Node) | undefined {
  if (name === "and" || name === "or" || name === "xor") return v128[name];
  const shape = shapeOf(bytesOf(type));
  if (name === "add" || name === "sub") return shape[name];
  if (name === "mul") return "mul" in shape ? shape.mul : byteProducts;
  if (name !== "min" && name !== "max") return undefined;
  if ("min" in shape) return shape[isSigned(type) ? name : (`${name}Unsigned` as const)];
  return (a, b) => v128.select(a, b, name === "max" ? greaterLanes(type, a, b) : greaterLanes(type, b, a));
}

function byteProducts(a: Node, b: Node): Node {
  const evenBytes = splat(0x00ff_00ff);
  const odd = i16x8.mul(i16x8.shiftRight(a, int(8)), v128.andNot(b, evenBytes));
  return v128.or(v128.and(i16x8.mul(a, b), evenBytes), odd);
}

function shiftedBy(name: string, type: Type, value: Node, amount: number): Node {
  const shape = shapeOf(bytesOf(type));
  const width = bitsOf(type);
  if (name === "rotateRight") {
    return v128.or(shape.shiftRight(value, int(amount % width)), shape.shiftLeft(value, int(width - (amount % width))));
  }
  if (name === "shiftRight" && isSigned(type)) return shape.shiftRightSigned(value, int(Math.min(amount, width - 1)));
  return amount < width ? shape[name as "shiftLeft" | "shiftRight"](value, int(amount)) : splat(0);
}

/** SIMD shifts all lanes alike, so each bit of the amounts chooses whether a lane takes one more shift. */
function shiftedByLanes(name: string, type: Type, value: Node, amounts: Node): Node {
  const size = bytesOf(type);
  const hasNone = (bits: number): Node =>
    shapeOf(size).equal(v128.and(amounts, splatConstant(BigInt(bits), size)), splat(0));
  let result = value;
  for (let by = 1; by < 8 * size; by *= 2) result = v128.select(result, shiftedBy(name, type, result, by), hasNone(by));
  return name === "rotateRight"
    ? result
    : v128.select(result, shiftedBy(name, type, value, 8 * size), hasNone(-8 * size));
}

/** Up to 16 bytes of the results of an operation whose operands have its own size. */
export function integerLanes(lowering: Lowering, computation: Computation, lanes: LaneSet): Node {
  const { operation, operands, type } = computation;
  const { name } = operation;
  const size = bytesOf(type);
  const vector = (operand: Expression): Node => lowering.vector(operand, lanes);
  const [first, second] = operands;
  if (name === "dotadd-integer") return dotProductLanes(lowering, computation, lanes);
  const binary = operands.length === 2 && binaryLanes(operation, type);
  if (binary) return binary(vector(first), vector(second));
  if (name === "not") return v128.not(vector(first));
  if (name === "countOnes" && size === 1) return i8x16.ones(vector(first));
  if (name === "shiftLeft" || name === "shiftRight" || name === "rotateRight") {
    if (second.kind === "constant") {
      const amount = second.value as bigint;
      return shiftedBy(name, type, vector(first), Number(amount < 128n ? amount : 128n + (amount % 128n)));
    }
    if (size < 8) return shiftedByLanes(name, type, vector(first), vector(second));
  }
  shapeOf(size);
  const vectors = operands.map(vector);
  const inLane = (place: number): Node =>
    integerOperation(
      computation,
      vectors.map((each, at) => extractLane(each, size, place, isSigned(operands[at].type))),
    );
  return fromScalars(
    lanes.lanes.map((_, place) => inLane(place)),
    size,
  );
}

/** Extends signed lanes, which lie one after another, to a larger size. */
export function signExtended(narrow: Node, from: number, to: number): Node {
  const wide = shapeOf(2 * from) as typeof i16x8;
  return 2 * from === to ? wide.widen(narrow) : signExtended(wide.widen(narrow), 2 * from, to);
}

/** Combines whole vectors first, and then the halves of the one that is left. */
export function reduceIntegers(lowering: Lowering, { by, operands: [source], count, type }: Reduction): Node {
  const operation = by as Operation;
  const size = bytesOf(type);
  const binary = binaryLanes(operation, type);
  if (!binary || operation.name === "sub" || (count & (count - 1)) !== 0) throw new Unsupported("this reduction");
  const parts = LaneSet.range(0, count).split(16 / size);
  let vector = combine(
    parts.map((part) => lowering.vector(source, part)),
    binary,
  );
  for (let width = Math.min(count * size, 16) / 2; width >= size; width /= 2) {
    vector = binary(vector, assemble(bytesOfVector(vector, width, width)));
  }
  return extractLane(vector, size, 0, isSigned(type));
}
