import { describe, exactOf, type Float, infinity, isNaNFloat } from "./formats.js";
import { resultFlushCause, round } from "./rounding.js";
import { flushInput, noteSubnormalInputs, propagateNaN } from "./special-values.js";
import type { Working } from "./working.js";

export type Side = "min" | "max";

/** FMIN and FMAX. */
export function extremum(working: Working, side: Side, given: readonly Float[]): Float {
  const operands = given.map((operand) => flushInput(working, operand));
  if (!working.controls.alternate) return pick(working, side, operands);
  if (operands.some(isNaNFloat)) {
    working.note("nan", "With FPCR.AH, any NaN is invalid here and gives the second operand as it is.", "IOC");
    return operands[1];
  }
  if (operands.every(({ kind }) => kind === "zero")) {
    working.note("order", "With FPCR.AH, two zeros give the second, whatever their signs.");
    return operands[1];
  }
  return pick(working, side, operands);
}

/** FMINNM and FMAXNM. */
export function numericExtremum(working: Working, side: Side, given: readonly Float[]): Float {
  const { alternate } = working.controls;
  const { format } = given[0];
  let operands = given.map((operand) => flushInput(working, operand));
  const quiet = operands.filter(({ kind }) => kind === "nan");
  if (quiet.length === 1 && !(alternate && operands.every(isNaNFloat))) {
    const loser = infinity(format, side === "max");
    working.note("nan", `A lone quiet NaN counts as ${describe(loser).text}, so that it loses.`);
    operands = operands.map((operand) => (operand.kind === "nan" ? loser : operand));
  }
  const winner = pick(working, side, operands);
  return winner.kind === "subnormal" && resultFlushCause(working.controls, format)
    ? round(working, exactOf(winner), format)
    : winner;
}

/** FAMIN and FAMAX. */
export function absoluteExtremum(working: Working, side: Side, operands: readonly Float[]): Float {
  working.note("controls", "It compares absolute values, and of FPCR's controls only DN applies.");
  return pick(
    working,
    side,
    operands.map((operand) => (isNaNFloat(operand) ? operand : { ...operand, negative: false })),
  );
}

function pick(working: Working, side: Side, operands: readonly Float[]): Float {
  const [a, b] = operands;
  if (operands.some(isNaNFloat)) return propagateNaN(working, operands, a.format);
  noteSubnormalInputs(working, operands);
  const rank = ({ negative, magnitude }: Float): bigint => (negative ? -1n - magnitude : magnitude);
  const winner = rank(a) < rank(b) === (side === "min") ? a : b;
  const zeros = a.kind === "zero" && b.kind === "zero" ? ", and −0 counts as less than +0" : "";
  const text = `The ${side === "min" ? "lesser" : "greater"} operand is ${describe(winner).text}${zeros}.`;
  working.note("order", rank(a) === rank(b) ? "The operands are equal." : text);
  return winner;
}
