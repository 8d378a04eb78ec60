import type { Expression, Reduction } from "../nodes.js";
import { equal, greater, less } from "./comparisons.js";
import { asExpression, expectScalar, expectType, type Operand } from "./constants.js";
import { flags } from "./flags.js";
import { and, not } from "./logic.js";

/** True in the first `count` lanes. The count is a scalar `u32`, and may be more than there are lanes. */
export function leading(count: Operand): Expression {
  const bound = asExpression("u32", count);
  expectType("the count of leading", bound, "u32");
  expectScalar("the count of leading", bound);
  return { kind: "leading", type: "bool", varies: true, operands: [bound] };
}

function search(by: Reduction["by"], truths: Expression, count: number): Expression {
  expectType("what is searched", truths, "bool");
  return { kind: "reduction", type: "u32", varies: false, by, operands: [truths], count };
}

/** The number of the first true lane among `count`, as a `u32`. If there is none, it is `count`. */
export function firstTrue(truths: Expression, count: number): Expression {
  return search("first", truths, count);
}

/** One more than the number of the last true lane among `count`, as a `u32`. If there is none, it is 0. */
export function endOfTrue(truths: Expression, count: number): Expression {
  return search("end", truths, count);
}

/** How many of `count` lanes are true, as a `u32`. */
export function countTrue(truths: Expression, count: number): Expression {
  return search("count", truths, count);
}

/** Whether any of the first `count` lanes is true, as a scalar. */
export function anyTrue(truths: Expression, count: number): Expression {
  return less(firstTrue(truths, count), count);
}

/**
 * The value of NZCV that PTEST gives for the active lanes among `count`. N says that the first is true, Z that none is,
 * and C that the last is not.
 */
export function flagsOfTest(active: Expression, result: Expression, count: number): Expression {
  const both = and(active, result);
  const end = endOfTrue(both, count);
  const isAny = greater(end, 0);
  return flags({
    n: and(isAny, equal(firstTrue(both, count), firstTrue(active, count))),
    z: not(isAny),
    c: not(and(isAny, equal(end, endOfTrue(active, count)))),
  });
}
