import type { Expression } from "../nodes.js";
import { bitsOf, type IntegerType, isSigned, resized, signed, type Type } from "../types.js";
import { add, max, min, sub } from "./arithmetic.js";
import { expectInteger, reinterpret, shiftRight } from "./bits.js";
import { less, notEqual } from "./comparisons.js";
import { alike, constant, type Operand } from "./constants.js";
import { convert } from "./conversions.js";
import { and, select, xor } from "./logic.js";
import { builtIn } from "./operations.js";

export const FPSR_QC = 1 << 27;

export interface SaturationOptions {
  /** Whether a lane that does not fit sets FPSR.QC, as in Advanced SIMD but not in SVE. */
  readonly setsQc?: boolean;
}

/** The least and the greatest value of an integer type. */
export function rangeOf(type: Type): [least: bigint, greatest: bigint] {
  const values = 1n << BigInt(bitsOf(type));
  return isSigned(type) ? [-values / 2n, values / 2n - 1n] : [0n, values - 1n];
}

/** The value, which sets FPSR.QC in the lanes where the condition holds. */
function settingQc(value: Expression, condition: Expression): Expression {
  return builtIn("settingQc", value.type, [value, condition], ({ environment }) => (result: bigint, isSet: boolean) => {
    if (isSet) environment.flags |= FPSR_QC;
    return result;
  });
}

/** The value of an integer type that is nearest to this integer. */
export function saturate(type: Type, value: Expression, { setsQc = false }: SaturationOptions = {}): Expression {
  expectInteger("saturate", value);
  const [least, greatest] = rangeOf(type);
  const [lowest, highest] = rangeOf(value.type);
  const raised = lowest < least ? max(value, least) : value;
  const clamped = highest > greatest ? min(raised, greatest) : raised;
  return convert(type, setsQc ? settingQc(clamped, notEqual(clamped, value)) : clamped);
}

/** A wrapped result, or the limit in the lanes where it overflowed. */
export function replacingOverflow(
  wrapped: Expression,
  overflowed: Expression,
  limit: Expression,
  { setsQc = false }: SaturationOptions = {},
): Expression {
  const result = select(overflowed, limit, wrapped);
  return setsQc ? settingQc(result, overflowed) : result;
}

/** The least value of the type where this one is negative, and otherwise the greatest. */
export function limitOnSideOf(value: Expression): Expression {
  const greatest = constant(value.type, rangeOf(value.type)[1]);
  return isSigned(value.type) ? xor(shiftRight(value, bitsOf(value.type) - 1), greatest) : greatest;
}

/** Finds overflow from the wrapped result, so that 64-bit lanes need no wider type. */
function saturatingInPlace(isSum: boolean, a: Expression, b: Expression, options?: SaturationOptions): Expression {
  const wrapped = isSum ? add(a, b) : sub(a, b);
  if (isSigned(a.type)) {
    const overflowed = less(and(xor(a, wrapped), xor(b, isSum ? wrapped : a)), 0);
    return replacingOverflow(wrapped, overflowed, limitOnSideOf(a), options);
  }
  return replacingOverflow(wrapped, isSum ? less(wrapped, a) : less(a, b), constant(a.type, isSum ? -1 : 0), options);
}

/** The result has the first operand's type. The second may be of the other sign, as in SUQADD and USQADD. */
type Saturating = (a: Operand, b: Operand, options?: SaturationOptions) => Expression;

function saturating(name: string, operation: typeof add): Saturating {
  const compute: Saturating = (first, second, options) => {
    if (typeof first === "object" && typeof second === "object" && isSigned(first.type) !== isSigned(second.type)) {
      // Flipping the top bit maps the range of one type on to that of the other, in order.
      const top = 1n << BigInt(bitsOf(first.type) - 1);
      const result = compute(reinterpret(second.type, xor(first, top)), second, options);
      return xor(reinterpret(first.type, result), top);
    }
    const [a, b] = alike(name, first, second);
    if (bitsOf(a.type) === 64) return saturatingInPlace(operation === add, a, b, options);
    const wide: IntegerType = signed(resized(a.type, 2));
    return saturate(a.type, operation(convert(wide, a), convert(wide, b)), options);
  };
  return compute;
}

/** a + b, held to the range of a's integer type. b may be of the other sign, as in SUQADD and USQADD. */
export const saturatingAdd: Saturating = saturating("saturatingAdd", add);
/** a − b, held to the range of a's integer type. b may be of the other sign. */
export const saturatingSub: Saturating = saturating("saturatingSub", sub);
