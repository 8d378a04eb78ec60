// Operations on integers and on floating-point values alike. The type picks the arithmetic, and integers wrap.
import * as softfloat from "@bfsim/bfloat16/softfloat";
import type { Expression } from "../nodes.js";
import { bitsOf, isFloat, isSigned } from "../types.js";
import { expectInteger } from "./bits.js";
import { alike, isConstant, type Operand } from "./constants.js";
import { builtIn } from "./operations.js";
import { type Routine, routineOf } from "./softfloat.js";

export type Binary = (a: Operand, b: Operand) => Expression;

function binary(
  name: string,
  onIntegers: (a: bigint, b: bigint) => bigint,
  routine: Routine,
  neutral?: bigint,
): Binary {
  const compute = (): typeof onIntegers => onIntegers;
  return (first, second) => {
    const operands = alike(name, first, second);
    const { 0: a, 1: b } = operands;
    if (isFloat(a.type)) return routineOf(name, routine, operands);
    expectInteger(name, a);
    return neutral !== undefined && isConstant(b, neutral) ? a : builtIn(name, a.type, operands, compute);
  };
}

/** a + b. Integers wrap. Floating-point values are rounded as FPCR says, and raise their flags. */
export const add: Binary = binary("add", (a, b) => a + b, softfloat.add, 0n);
/** a − b. Integers wrap. Floating-point values are rounded as FPCR says, and raise their flags. */
export const sub: Binary = binary("sub", (a, b) => a - b, softfloat.sub, 0n);
/** a × b. Integers keep the low bits. Floating-point values are rounded as FPCR says, and raise their flags. */
export const mul: Binary = binary("mul", (a, b) => a * b, softfloat.mul, 1n);
/** a / b. An integer quotient is rounded toward zero, and an integer divided by zero gives zero. */
export const div: Binary = binary("div", (a, b) => (b === 0n ? 0n : a / b), softfloat.div);
/** The lesser value. For floating-point values this is FMIN, so a NaN on either side gives a NaN. */
export const min: Binary = binary("min", (a, b) => (a < b ? a : b), softfloat.min);
/** The greater value. For floating-point values this is FMAX, so a NaN on either side gives a NaN. */
export const max: Binary = binary("max", (a, b) => (a > b ? a : b), softfloat.max);

/** −a. The least signed integer stays as it is. A floating-point value changes its sign, and raises no flag. */
export function negate(a: Expression): Expression {
  return isFloat(a.type) ? routineOf("negate", softfloat.negate, [a]) : sub(0, a);
}

/** |a|. The least signed integer stays as it is. A floating-point value loses its sign, and raises no flag. */
export function abs(a: Expression): Expression {
  if (isFloat(a.type)) return routineOf("abs", softfloat.abs, [a]);
  return isSigned(a.type) ? max(a, negate(a)) : a;
}

/** The top half of the exact product of two integers. */
export function mulHigh(first: Operand, second: Operand): Expression {
  const operands = alike("mulHigh", first, second);
  const [{ type }] = operands;
  expectInteger("mulHigh", operands[0]);
  const width = BigInt(bitsOf(type));
  return builtIn("mulHigh", type, operands, () => (a: bigint, b: bigint) => (a * b) >> width);
}
