import type { ByLane, Expression } from "../nodes.js";
import { isInteger, type Type, valueFromBits } from "../types.js";

/** An expression, or an integer that takes the type of the other operand. */
export type Operand = Expression | number | bigint;

/**
 * A value that is the same in every lane. An integer is wrapped to its type. A floating-point value is given as its bit
 * pattern: `floatConstant` takes the number itself.
 */
export function constant(type: Type, value: number | bigint | boolean): Expression {
  return { kind: "constant", type, varies: false, value: valueFromBits(type, BigInt(value)) };
}

/**
 * A constant that differs from lane to lane. `valueAt` gets the lane's number, and gives a value as `constant` takes
 * it.
 */
export function perLane(type: Type, valueAt: ByLane<number | bigint | boolean>): Expression {
  return { kind: "laneConstants", type, varies: true, valueAt: (lane) => valueFromBits(type, BigInt(valueAt(lane))) };
}

/** Each lane's own number: 0, 1, 2 and so on. */
export function laneNumber(type: Type): Expression {
  return perLane(type, (lane) => lane);
}

/** In an assignment to a tile, the number of the row, as a `u32`. */
export function rowNumber(): Expression {
  return { kind: "rowNumber", type: "u32", varies: true };
}

export function asExpression(type: Type, operand: Operand): Expression {
  if (typeof operand === "object") {
    if (operand?.type) return operand;
    throw new Error(
      `expected one expression, not ${Array.isArray(operand) ? "a list" : "a statement or another object"}`,
    );
  }
  if (typeof operand === "string") throw new Error("expressions have no operators: write add(a, b), not a + b");
  if (operand === undefined || Number.isNaN(operand)) {
    throw new Error(`an operand is ${operand}: check its name, and write sub(a, b) or the like for arithmetic`);
  }
  if (!isInteger(type) && Number(operand) !== 0) {
    throw new Error(`${operand} is no ${type}: write constant("${type}", its bits)`);
  }
  return constant(type, operand);
}

/** Two operands of one type, of which at least one is an expression. */
export function alike(name: string, first: Operand, second: Operand): [Expression, Expression] {
  const { type } = (typeof first === "object" ? first : second) as Expression;
  if (!type) throw new Error(`one operand of ${name} must be an expression, so that it has a type`);
  const a = asExpression(type, first);
  const b = asExpression(type, second);
  if (a.type !== b.type) throw new Error(`${name} takes operands of one type, not ${a.type} and ${b.type}`);
  return [a, b];
}

export function expectType(what: string, expression: Expression | undefined, type: Type): void {
  if (expression && expression.type !== type)
    throw new Error(`${what} must be of type ${type}, not ${expression.type}`);
}

export function expectScalar(what: string, expression: Expression | undefined): void {
  if (expression?.varies) throw new Error(`${what} must be a scalar: take one lane with \`lane\``);
}

export function isConstant(expression: Expression, value: bigint | boolean): boolean {
  return expression.kind === "constant" && expression.value === value;
}
