import type { Expression } from "../nodes.js";
import { bitsOf, type IntegerType, isSigned, resized, signed, type Type } from "../types.js";
import { add, max, min, sub } from "./arithmetic.js";
import { expectInteger } from "./bits.js";
import { notEqual } from "./comparisons.js";
import { alike, type Operand } from "./constants.js";
import { convert } from "./conversions.js";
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
export function settingQc(value: Expression, condition: Expression): Expression {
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

function saturating(name: string, operation: typeof add) {
  return (first: Operand, second: Operand, options?: SaturationOptions): Expression => {
    const [a, b] = alike(name, first, second);
    const wide: IntegerType = signed(resized(a.type, 2));
    return saturate(a.type, operation(convert(wide, a), convert(wide, b)), options);
  };
}

type Saturating = (a: Operand, b: Operand, options?: SaturationOptions) => Expression;

export const saturatingAdd: Saturating = saturating("saturatingAdd", add);
export const saturatingSub: Saturating = saturating("saturatingSub", sub);
