// Integers compare by the sign of their type. Floating-point values compare as FCMEQ, FCMGT and FCMGE do.
import * as softfloat from "@bfsim/bfloat16/softfloat";
import type { Expression } from "../nodes.js";
import { isFloat } from "../types.js";
import type { Binary } from "./arithmetic.js";
import { expectInteger } from "./bits.js";
import { alike } from "./constants.js";
import { not } from "./logic.js";
import { builtIn } from "./operations.js";
import { formatOf, type Routine, routineOf } from "./softfloat.js";

function comparison(name: string, onIntegers: (a: bigint, b: bigint) => boolean, routine: Routine): Binary {
  const compute = (): typeof onIntegers => onIntegers;
  return (first, second) => {
    const operands = alike(name, first, second);
    if (isFloat(operands[0].type)) return routineOf(name, routine, operands, "bool");
    expectInteger(name, operands[0]);
    return builtIn(name, "bool", operands, compute);
  };
}

/** Whether a = b. It is false for a NaN, and only a signalling NaN raises the invalid flag. */
export const equal: Binary = comparison("equal", (a, b) => a === b, softfloat.equal);
/** Whether a > b. Integers compare as signed if their type is. It is false for a NaN, which raises the invalid flag. */
export const greater: Binary = comparison("greater", (a, b) => a > b, softfloat.greater);
/** Whether a ≥ b. NaNs and signs count as in `greater`. */
export const greaterOrEqual: Binary = comparison("greaterOrEqual", (a, b) => a >= b, softfloat.greaterOrEqual);
/** Whether a ≠ b. It is the opposite of `equal`, so it is true for a NaN. */
export const notEqual: Binary = (a, b) => not(equal(a, b));
/** Whether a < b. NaNs and signs count as in `greater`. */
export const less: Binary = (a, b) => greater(b, a);
/** Whether a ≤ b. NaNs and signs count as in `greater`. */
export const lessOrEqual: Binary = (a, b) => greaterOrEqual(b, a);

/** Whether either floating-point value is a NaN. */
export function unordered(a: Expression, b: Expression): Expression {
  return routineOf("unordered", softfloat.unordered, [a, b], "bool");
}

/**
 * The value of NZCV that FCMP gives, for `setFlags`. With `signalling` it is FCMPE, for which a quiet NaN is invalid
 * too.
 */
export function flagsOfCompare(a: Expression, b: Expression, { signalling = false } = {}): Expression {
  const format = formatOf(a.type);
  return builtIn(
    "flagsOfCompare",
    "u32",
    alike("flagsOfCompare", a, b),
    ({ environment }) =>
      (first: softfloat.Bits, second: softfloat.Bits) =>
        BigInt(softfloat.compare(format, first, second, signalling, environment)) << 28n,
    { signalling },
  );
}
