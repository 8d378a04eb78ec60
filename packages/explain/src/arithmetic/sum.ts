import { type Exact, negated, plus, times } from "./exact.js";
import { exactOf, type Float, type Format, infinity, isNaNFloat, zero } from "./formats.js";
import { round } from "./rounding.js";
import { flushInput, invalid, noteSubnormalInputs, propagateNaN } from "./special-values.js";
import type { Working } from "./working.js";

/** A sum of terms, or the difference of two, times 2^power. Each term is the product of its factors. */
export interface Sum {
  readonly terms: readonly (readonly Float[])[];
  readonly subtract?: boolean;
  readonly power?: number;
  /** Whether `power` leaves out the first term, as FP8's scale leaves out the addend. */
  readonly scalesProductsOnly?: boolean;
  readonly saturatedBy?: string;
}

interface Term {
  readonly negative: boolean;
  readonly infinite: boolean;
  readonly isZero: boolean;
  readonly exact: Exact;
}

function multiply(factors: readonly Float[], negate: boolean): Term {
  const exact = factors.map(exactOf).reduce(times);
  return {
    negative: factors.reduce((sign, { negative }) => sign !== negative, negate),
    infinite: factors.some(({ kind }) => kind === "inf"),
    isZero: factors.some(({ kind }) => kind === "zero"),
    exact: negate ? negated(exact) : exact,
  };
}

/** Every arithmetic operation here is such a sum, computed exactly and rounded once. */
export function roundSum(working: Working, sum: Sum, format: Format): Float {
  const { terms: given, subtract = false, power = 0, scalesProductsOnly, saturatedBy } = sum;
  const { alternate, rounding } = working.controls;
  const factors = given.map((term) => term.map((factor) => flushInput(working, factor)));
  const operands = factors.flat();
  const terms = factors.map((term, at) => multiply(term, subtract && at === 1));
  const zeroTimesInfinity = terms.some(({ isZero, infinite }) => isZero && infinite);

  if (operands.some(isNaNFloat)) {
    const hasAddend = factors.length === 2 && operands.length === 3;
    if (hasAddend && !alternate && zeroTimesInfinity && operands[0].kind === "nan") {
      return invalid(working, "0 × ∞, even with a quiet NaN addend,", format);
    }
    if (hasAddend && alternate) return propagateNaN(working, [...factors[1], ...factors[0]], format);
    // In a0 × b0 + a1 × b1, the NaNs of the first source come before those of the second.
    const bySource = [0, 1].flatMap((side) => factors.map((term) => term[side]));
    return propagateNaN(working, factors.every(({ length }) => length === 2) ? bySource : operands, format);
  }
  if (zeroTimesInfinity) return invalid(working, "0 × ∞", format);
  const infinities = terms.filter(({ infinite }) => infinite);
  if (infinities.some(({ negative }) => negative !== infinities[0].negative)) return invalid(working, "∞ − ∞", format);

  noteSubnormalInputs(working, operands);
  if (infinities.length > 0) {
    working.note("infinity", "An infinite operand makes the result infinite, with nothing to round.");
    return infinity(format, infinities[0].negative);
  }
  const scaled = terms.map(({ exact }, at) =>
    at === 0 && scalesProductsOnly ? exact : { ...exact, exponent: exact.exponent + power },
  );
  const total = scaled.reduce(plus);
  if (total.significand !== 0n) return round(working, total, format, saturatedBy);

  working.exact = "0";
  if (terms.every(({ negative }) => negative === terms[0].negative)) {
    const text = terms.length > 1 ? "Zeros of one sign keep that sign." : "A zero takes its sign from the operands.";
    working.note("zero-sign", text);
    return zero(format, terms[0].negative);
  }
  const downward = rounding === "RM";
  working.note("zero-sign", `Terms that cancel give ${downward ? "−0 when rounding toward −∞" : "+0"}.`);
  return zero(format, downward);
}
