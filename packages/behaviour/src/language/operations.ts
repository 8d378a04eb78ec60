import type { BuiltInOperation, Expression, Operation, Settings } from "../nodes.js";
import type { Type } from "../types.js";

function apply(operation: Operation, operands: readonly Expression[]): Expression {
  let varies = false;
  for (let at = 0; at < operands.length; at++) varies ||= operands[at].varies;
  return { kind: "computation", type: operation.result, varies, operation, operands };
}

/**
 * Adds arithmetic of your own, as a function of one lane of each operand. An instruction that uses it is interpreted.
 */
export function defineOperation(operation: Operation): (...operands: Expression[]) => Expression {
  const { name, operands: types, result, compute } = operation;
  const own = { name, operands: types, result, compute: compute.bind(operation) };
  return (...operands) => {
    if (operands.length !== types.length || operands.some(({ type }, at) => type !== types[at])) {
      throw new Error(`${name} takes (${types.join(", ")}), not (${operands.map(({ type }) => type).join(", ")})`);
    }
    return apply(own, operands);
  };
}

const NO_SETTINGS: Settings = {};

const typeOf = ({ type }: Expression): Type => type;

/** Applies one of the language's own operations. */
export function builtIn(
  name: string,
  result: Type,
  operands: readonly Expression[],
  compute: Operation["compute"],
  settings = NO_SETTINGS,
): Expression {
  const operation: BuiltInOperation = { name, operands: operands.map(typeOf), result, compute, settings };
  return apply(operation, operands);
}
