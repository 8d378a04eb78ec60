import { type Exact, negated, plus, times } from "./exact.js";
import { exactOf, type Float, type Format, float, isNaNFloat } from "./formats.js";
import { round } from "./rounding.js";
import { flushInput, invalid, noteSubnormalInputs, propagateNaN } from "./special-values.js";
import type { Working } from "./working.js";

/** One term, or the sum or difference of two, times 2^power. Each term is the product of its factors. */
export interface Sum {
  readonly terms: readonly (readonly Float[])[];
  readonly subtract?: boolean;
  readonly power?: number;
}

interface Term {
  readonly negative: boolean;
  readonly infinite: boolean;
  readonly zero: boolean;
  readonly exact: Exact;
}

function multiply(factors: readonly Float[], negate: boolean): Term {
  const exact = factors.map(exactOf).reduce(times);
  return {
    negative: factors.reduce((sign, { negative }) => sign !== negative, negate),
    infinite: factors.some(({ kind }) => kind === "inf"),
    zero: factors.some(({ kind }) => kind === "zero"),
    exact: negate ? negated(exact) : exact,
  };
}

/** Every arithmetic operation here is such a sum, computed exactly and rounded once. */
export function roundSum(working: Working, { terms: given, subtract = false, power = 0 }: Sum, format: Format): Float {
  const { alternate, rounding } = working.controls;
  const factors = given.map((term) => term.map((factor) => flushInput(working, factor)));
  const operands = factors.flat();
  const terms = factors.map((term, at) => multiply(term, subtract && at === 1));
  const zeroTimesInfinity = terms.some(({ zero, infinite }) => zero && infinite);

  if (operands.some(isNaNFloat)) {
    const hasAddend = operands.length === 3;
    if (hasAddend && !alternate && zeroTimesInfinity && operands[0].kind === "nan") {
      return invalid(working, "0 × ∞, even with a quiet NaN addend,", format);
    }
    return propagateNaN(working, hasAddend && alternate ? [...factors[1], ...factors[0]] : operands, format);
  }
  if (zeroTimesInfinity) return invalid(working, "0 × ∞", format);
  const infinities = terms.filter(({ infinite }) => infinite);
  if (infinities.some(({ negative }) => negative !== infinities[0].negative)) return invalid(working, "∞ − ∞", format);

  noteSubnormalInputs(working, operands);
  if (infinities.length > 0) {
    working.note("infinity", "An infinite operand makes the result infinite, with nothing to round.");
    return float(format, infinities[0].negative, format.largest + 1);
  }
  const total = terms.map(({ exact }) => exact).reduce(plus);
  if (total.significand !== 0n) return round(working, { ...total, exponent: total.exponent + power }, format);

  working.exact = "0";
  if (terms.every(({ negative }) => negative === terms[0].negative)) {
    const text = terms.length > 1 ? "Zeros of one sign keep that sign." : "A zero takes its sign from the operands.";
    working.note("zero-sign", text);
    return float(format, terms[0].negative, 0);
  }
  const downward = rounding === "RM";
  working.note("zero-sign", `Terms that cancel give ${downward ? "−0 when rounding toward −∞" : "+0"}.`);
  return float(format, downward, 0);
}
