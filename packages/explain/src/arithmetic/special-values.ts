import { describe, type Float, type Format, float, hexOf, isNaNFloat, zero } from "./formats.js";
import type { Working } from "./working.js";

/** The operand as the operation sees it: zero, if it is subnormal and the controls flush it. */
export function flushInput(working: Working, operand: Float): Float {
  const { flushResults, flushInputs, flushBinary16, alternate, flushCause } = working.controls;
  const isBinary16 = operand.format.lane === "f16";
  const byFz = flushResults && !alternate && !isBinary16;
  if (operand.kind !== "subnormal" || !(isBinary16 ? flushBinary16 : byFz || flushInputs)) return operand;
  const cause = isBinary16 ? "FPCR.FZ16 is set" : (flushCause ?? `FPCR.${byFz ? "FZ" : "FIZ"} is set`);
  working.note("flush-input", `${describe(operand).text} is subnormal and ${cause}, so it counts as zero.`);
  if (byFz) working.raise("IDC");
  return zero(operand.format, operand.negative);
}

export function noteSubnormalInputs(working: Working, operands: readonly Float[]): void {
  const { alternate, silent } = working.controls;
  if (!alternate || silent || !operands.some(({ kind, format }) => kind === "subnormal" && format.lane !== "f16"))
    return;
  working.note("subnormal-input", "With FPCR.AH, using a subnormal operand raises IDC.", "IDC");
}

export function defaultNaN(working: Working, format: Format): Float {
  const { alternate } = working.controls;
  if (alternate) working.note("controls", "With FPCR.AH, the default NaN has its sign bit set.");
  return float(format, alternate, format.defaultNaN);
}

export function invalid(working: Working, what: string, format: Format): Float {
  working.note("invalid", `${what} is an invalid operation, which gives the default NaN.`, "IOC");
  return defaultNaN(working, format);
}

/** The result where an operand is a NaN. The operands come in their order of precedence. */
export function propagateNaN(working: Working, operands: readonly Float[], format: Format): Float {
  const { alternate, defaultNaN: cause } = working.controls;
  const nans = operands.filter(isNaNFloat);
  const signalling = nans.find(({ kind }) => kind === "snan");
  if (signalling) working.note("invalid", "A signalling NaN operand makes the operation invalid.", "IOC");
  if (cause) {
    working.note("nan", `An operand is a NaN and ${cause}, so the result is the default NaN.`);
    return defaultNaN(working, format);
  }
  const chosen = (!alternate && signalling) || nans[0];
  let which = "The NaN operand";
  if (nans.length > 1 && alternate) which = "With FPCR.AH, the first NaN of either kind (an addend comes last)";
  else if (nans.length > 1) which = `The first ${signalling ? "signalling" : "quiet"} NaN`;
  const quieted = chosen.kind === "snan" ? ", made quiet" : "";
  working.note("nan", `${which}, ${hexOf(describe(chosen))}, is passed on${quieted}.`);
  const payload =
    BigInt.asUintN(chosen.format.fractionBits, chosen.magnitude) <<
    BigInt(format.fractionBits - chosen.format.fractionBits);
  return float(format, chosen.negative, payload | format.defaultNaN);
}
