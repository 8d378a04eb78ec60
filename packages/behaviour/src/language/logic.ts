import type { Expression } from "../nodes.js";
import { isFloat } from "../types.js";
import { alike, expectType, isConstant, type Operand } from "./constants.js";
import { builtIn } from "./operations.js";

type Bitwise = (first: Operand, ...others: Operand[]) => Expression;

function bitwise(
  name: string,
  onIntegers: (a: bigint, b: bigint) => bigint,
  onTruths: (a: boolean, b: boolean) => boolean,
): Bitwise {
  const ofTwo = (first: Operand, second: Operand): Expression => {
    const [a, b] = alike(name, first, second);
    if (isFloat(a.type)) throw new Error(`${name} takes integers or truth values, not ${a.type}`);
    if (name !== "and" && isConstant(b, 0n)) return a;
    return builtIn(name, a.type, [a, b], () => (a.type === "bool" ? onTruths : onIntegers));
  };
  return (first, ...others) => others.reduce<Operand>(ofTwo, first) as Expression;
}

/** The AND of integers, bit by bit, or of truth values. It takes any number of them. */
export const and: Bitwise = bitwise(
  "and",
  (a, b) => a & b,
  (a, b) => a && b,
);

/** The OR of integers, bit by bit, or of truth values. It takes any number of them. */
export const or: Bitwise = bitwise(
  "or",
  (a, b) => a | b,
  (a, b) => a || b,
);

/** The exclusive OR of integers, bit by bit, or of truth values. It takes any number of them. */
export const xor: Bitwise = bitwise(
  "xor",
  (a, b) => a ^ b,
  (a, b) => a !== b,
);

/** Inverts each bit of an integer, or a truth value. */
export function not(a: Expression): Expression {
  if (isFloat(a.type)) throw new Error(`not takes an integer or a truth value, not ${a.type}`);
  return builtIn("not", a.type, [a], () => (a.type === "bool" ? (truth: boolean) => !truth : (bits: bigint) => ~bits));
}

/**
 * In each lane, `ifTrue` where the condition holds, and otherwise `ifFalse`. Only the chosen side raises flags. A load
 * on the other side may still fault, so give it a `when` of its own.
 */
export function select(condition: Expression, ifTrue: Operand, ifFalse: Operand): Expression {
  expectType("the condition of select", condition, "bool");
  const [a, b] = alike("select", ifTrue, ifFalse);
  if (condition.kind === "constant") return condition.value ? a : b;
  const varies = condition.varies || a.varies || b.varies;
  return { kind: "selection", type: a.type, varies, operands: [condition, a, b] };
}
