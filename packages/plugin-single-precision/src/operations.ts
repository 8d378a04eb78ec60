import * as binary32 from "@bfsim/bfloat16/binary32";
import { defineOperation, type Expression, type Lanes, maxNum, minNum, mulAdd, negate, sub, z } from "@bfsim/lanes";

export type Unary = (a: Expression) => Expression;
export type Binary = (a: Expression, b: Expression) => Expression;
export type Fused = (addend: Expression, a: Expression, b: Expression) => Expression;

/** A Z or V register as binary32 lanes. */
export function singles(register: number): Lanes {
  return z(register, "s");
}

function unary(name: string, scalar: typeof binary32.abs): Unary {
  return defineOperation({
    name,
    operands: ["f32"],
    result: "f32",
    compute:
      ({ environment }) =>
      (a) =>
        scalar(a, environment),
  });
}

export const abs: Unary = unary("abs", binary32.abs);
export const sqrt: Unary = unary("sqrt", binary32.sqrt);

export const div: Binary = defineOperation({
  name: "div",
  operands: ["f32", "f32"],
  result: "f32",
  compute:
    ({ environment }) =>
    (a, b) =>
      binary32.div(a, b, environment),
});

export const absoluteDifference: Binary = (a, b) => abs(sub(a, b));

export function reversed(operation: Binary): Binary {
  return (a, b) => operation(b, a);
}

export function clamp(value: Expression, lowest: Expression, highest: Expression): Expression {
  return minNum(maxNum(lowest, value), highest);
}

// Operands are negated before the operation, never the result after it: NaNs and directed rounding tell the two apart.
export const mulSub: Fused = (addend, a, b) => mulAdd(addend, negate(a), b);
export const negatedMulAdd: Fused = (addend, a, b) => mulAdd(negate(addend), negate(a), b);
export const negatedMulSub: Fused = (addend, a, b) => mulAdd(negate(addend), a, b);

/** Combines a power of two of terms as a balanced tree, which is the order that the architecture fixes. */
export function reduce(operation: Binary, count: number, term: (index: number) => Expression): Expression {
  let level = Array.from({ length: count }, (_, index) => term(index));
  while (level.length > 1) {
    const below = level;
    level = Array.from({ length: below.length / 2 }, (_, pair) => operation(below[2 * pair], below[2 * pair + 1]));
  }
  return level[0];
}
