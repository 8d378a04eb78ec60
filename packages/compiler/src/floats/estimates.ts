// The first guesses at 1 ÷ a, 1 ÷ √a and 2ᵃ.
import {
  and,
  bitsOf,
  type Expression,
  lookUp,
  type Operation,
  or,
  reinterpret,
  shiftLeft,
  shiftRight,
  unsigned,
} from "@bfsim/behaviour";
import { valueFromBits } from "@bfsim/behaviour/internal";
import type { Shape } from "@bfsim/simd";
import { f32x4, i32x4, type Node, v128 } from "@bfsim/wasm";
import { splatConstant } from "../lowering/bytes.js";
import type { Lowering } from "../lowering/lowering.js";
import { numberIn } from "./exact.js";

export type Estimate = "recipEstimate" | "rsqrtEstimate";

export function isEstimate(name: string): name is Estimate {
  return name === "recipEstimate" || name === "rsqrtEstimate";
}

/** The function's value to nine bits, at the middle of the one of 256 intervals that a normal operand lies in. */
export function estimate(name: Estimate, shape: Shape, a: Node): Node {
  const [size, fractionBits] = shape === f32x4 ? [4, 23n] : [8, 52n];
  const bits = (value: bigint, below: bigint): Node => splatConstant(value << (fractionBits - below), size);
  const binadeOf = (value: Node): Node => v128.and(value, bits(-1n, 0n));
  const inverse = (value: Node): Node =>
    shape.mul(shape.nearest(shape.div(numberIn(shape, 512), value)), numberIn(shape, 1 / 512));
  if (name === "recipEstimate") {
    return shape.div(inverse(v128.or(v128.and(a, bits(0xffn, 8n)), numberIn(shape, 1 + 2 ** -9))), binadeOf(a));
  }
  // The intervals run from 1 to 4. An even exponent field is an odd exponent, and so the upper binade.
  const interval = v128.xor(v128.and(a, bits(0xffn, 7n)), bits(1n, 0n));
  const middle = i32x4.add(interval, numberIn(shape, 1 + 2 ** -8));
  return shape.div(inverse(shape.sqrt(middle)), shape.sqrt(shape.div(binadeOf(a), binadeOf(middle))));
}

const FRACTION_BITS: Readonly<Record<number, number>> = { 16: 10, 32: 23, 64: 52 };

/** FEXPA in integers: the low bits choose a fraction from a table, and those above become the exponent field. */
export function exponentialSeed(lowering: Lowering, operation: Operation, operand: Expression): Expression {
  return lowering.once(operation, "in integers", () => {
    const { type } = operand;
    const width = bitsOf(type);
    const [indexBits, fractionBits] = [width === 16 ? 5 : 6, FRACTION_BITS[width]];
    const seed = operation.compute(lowering.controls);
    const valueAt = (index: number): bigint => BigInt(seed(valueFromBits(type, BigInt(index))));
    const table: Expression = { kind: "laneConstants", type: unsigned(type), varies: true, valueAt };
    const bits = reinterpret(unsigned(type), operand);
    const field = and(shiftRight(bits, indexBits), 2 ** (width - 1 - fractionBits) - 1);
    return or(shiftLeft(field, fractionBits), lookUp(table, 2 ** indexBits, and(bits, 2 ** indexBits - 1)));
  });
}
