import type { Computation, Expression } from "../nodes.js";
import { isInteger } from "../types.js";
import { even, lane, odd } from "./rearranging.js";

type Binary = (a: Expression, b: Expression) => Expression;

/**
 * Combines the first `count` lanes into a scalar, with `add`, `min`, `or` or the like. Floating-point lanes, whose
 * count must be a power of two, are combined as a balanced tree, which is the order that the architecture fixes.
 */
export function reduce(combine: Binary, source: Expression, count: number): Expression {
  if (isInteger(source.type)) {
    const { operation, operands } = combine(source, source) as Computation;
    if (operation?.result !== source.type || operands.some((operand) => operand !== source)) {
      throw new Error("integers are reduced by one operation, such as add, min or xor");
    }
    return { kind: "reduction", type: source.type, varies: false, by: operation, operands: [source], count };
  }
  let level = source;
  for (let width = count; width > 1; width /= 2) level = combine(even(level), odd(level));
  return lane(level, 0);
}
