import {
  absMax,
  absMin,
  BFLOAT16,
  BINARY16,
  BINARY32,
  BINARY64,
  type Environment,
  exponentialSeed,
  type Format,
  mulExtended,
  reciprocalEstimate,
  reciprocalSqrtEstimate,
  reciprocalSqrtStep,
  reciprocalStep,
} from "@bfsim/bfloat16/softfloat";
import type { Expression } from "../nodes.js";
import type { Type, Value } from "../types.js";
import { builtIn, defineOperation } from "./operations.js";

const FORMATS: Partial<Record<Type, Format>> = { bf16: BFLOAT16, f16: BINARY16, f32: BINARY32, f64: BINARY64 };

/** The format that `@bfsim/bfloat16/softfloat` takes for a floating-point type. */
export function formatOf(type: Type): Format {
  const format = FORMATS[type];
  if (!format) throw new Error(`expected bf16, f16, f32 or f64, not ${type}`);
  return format;
}

/** A function of the softfloat: a format, bit patterns, and then an environment. */
// biome-ignore lint/suspicious/noExplicitAny: the number of patterns differs from one function to the next.
export type Routine = (format: Format, ...rest: any[]) => Value;

/** An operation that is one routine of the softfloat, on operands of one type. */
export function routineOf(name: string, routine: Routine, operands: readonly Expression[], result?: Type): Expression {
  const [{ type }] = operands;
  const format = formatOf(type);
  for (const operand of operands) {
    if (operand.type !== type) throw new Error(`${name} takes operands of one type, not ${type} and ${operand.type}`);
  }
  return builtIn(name, result ?? type, operands, ({ environment }) => curried(routine, format, operands, environment));
}

/** The routines that the compiler has code for, by the names that it knows them by. */
const COMPILED: Readonly<Record<string, Routine>> = {
  absmax: absMax,
  absmin: absMin,
  expSeed: exponentialSeed,
  mulx: mulExtended,
  recipEstimate: reciprocalEstimate,
  recipStep: reciprocalStep,
  rsqrtEstimate: reciprocalSqrtEstimate,
  rsqrtStep: reciprocalSqrtStep,
};

/**
 * Makes an operation from a function that is called as those of `@bfsim/bfloat16/softfloat` are: with a format, the
 * operands' bit patterns and an environment. So it serves every format. The result has the operands' type unless
 * another is given. An instruction that uses it is interpreted.
 */
export function fromSoftfloat(
  name: string,
  routine: Routine,
  result?: Type,
): (...operands: Expression[]) => Expression {
  return (...operands) => {
    if (COMPILED[name] === routine && !result) return routineOf(name, routine, operands);
    const [{ type }] = operands;
    const format = formatOf(type);
    return defineOperation({
      name,
      operands: operands.map(() => type),
      result: result ?? type,
      compute: ({ environment }) => curried(routine, format, operands, environment),
    })(...operands);
  };
}

function curried(routine: Routine, format: Format, { length }: readonly unknown[], environment: Environment) {
  if (length === 1) return (a: Value) => routine(format, a, environment);
  if (length === 2) return (a: Value, b: Value) => routine(format, a, b, environment);
  if (length === 3) return (a: Value, b: Value, c: Value) => routine(format, a, b, c, environment);
  return (...values: Value[]) => routine(format, ...values, environment);
}
