import type { LaneFormat } from "@bfsim/state";
import type { Calculation, Value } from "../explanation.js";
import { controlsIn, type Setting } from "./controls.js";
import {
  ALTERNATIVE_BINARY16,
  BINARY16,
  BINARY64,
  bitsOf,
  decode,
  describe,
  describeBits,
  exactOf,
  type Float,
  type Format,
  float,
  floatOf,
  integerOf,
  isNaNFloat,
  LANE_BYTES,
  zero,
} from "./formats.js";
import { round, roundToWhole } from "./rounding.js";
import { flushInput, propagateNaN } from "./special-values.js";
import { roundSum } from "./sum.js";
import { Working } from "./working.js";

/** FCVT, between binary16, binary32 and binary64. It takes no notice of FPCR.FZ16. */
export function convert(operand: Value, to: Format, setting: Setting): Calculation {
  const working = new Working({ ...controlsIn(setting), flushBinary16: false });
  const actual = (format: Format): Format => {
    if (format !== BINARY16 || !setting.obeysAhp || !working.controls.alternativeBinary16) return format;
    working.note("controls", "With FPCR.AHP, binary16 has no infinity or NaN, and its top exponent holds numbers.");
    return ALTERNATIVE_BINARY16;
  };
  const source = decode(actual(floatOf(operand).format), bitsOf(operand));
  const target = actual(to);
  let result: Float;
  if (target === ALTERNATIVE_BINARY16 && source.magnitude > source.format.largest) {
    const isInfinite = source.kind === "inf";
    const outcome = isInfinite
      ? "An infinity is invalid, and gives the largest number."
      : "A NaN is invalid, and gives zero.";
    working.note("invalid", outcome, "IOC");
    result = float(target, source.negative, isInfinite ? target.largest : 0n);
  } else result = roundSum(working, { terms: [[source]] }, target);
  return working.finish("convert", describe(source).text, [describe(source)], describe(result));
}

export function fromInteger(operand: Value, format: Format, setting: Setting): Calculation {
  const working = new Working(controlsIn(setting));
  const { fractionBits = 0 } = setting;
  const significand = integerOf(operand);
  if (significand === 0n) working.note("zero-sign", "The integer 0 gives +0.");
  const result =
    significand === 0n ? zero(format, false) : round(working, { significand, exponent: -fractionBits }, format);
  const formula = fractionBits ? `${operand.text} × 2^-${fractionBits}` : operand.text;
  return working.finish("from-integer", formula, [operand], describe(result));
}

export function toInteger(operand: Value, format: LaneFormat, setting: Setting): Calculation {
  const working = new Working(controlsIn(setting));
  const { fractionBits = 0 } = setting;
  const width = 8 * LANE_BYTES[format];
  const least = format[0] === "i" ? -(1n << BigInt(width - 1)) : 0n;
  const most = least + (1n << BigInt(width)) - 1n;
  const source = flushInput(working, floatOf(operand));
  const saturated = (): bigint => {
    working.note("invalid", `It is outside the range of ${format}, which is invalid and gives the nearer end.`, "IOC");
    return source.negative ? least : most;
  };
  let integer = 0n;
  if (isNaNFloat(source)) working.note("invalid", "A NaN is invalid here, and gives 0.", "IOC");
  else if (source.kind === "inf") integer = saturated();
  else {
    const { significand, exponent } = exactOf(source);
    const scaled = { significand, exponent: exponent + fractionBits };
    const { whole, inexact } = roundToWhole(working, scaled, source.format === BINARY64);
    const fits = whole >= least && whole <= most;
    if (fits && inexact) working.raise("IXC");
    integer = fits ? whole : saturated();
  }
  const formula = fractionBits ? `${operand.text} × 2^${fractionBits}` : operand.text;
  return working.finish("to-integer", formula, [operand], describeBits(format, BigInt.asUintN(width, integer)));
}

/** FRINTN and its kin. */
export function roundToIntegral(working: Working, given: Float, raisesInexact = false): Float {
  const operand = flushInput(working, given);
  const { format, kind, negative } = operand;
  if (isNaNFloat(operand)) return propagateNaN(working, [operand], format);
  if (kind === "zero" || kind === "inf") {
    working.note(kind === "inf" ? "infinity" : "zero-sign", "Zeros and infinities stay as they are.");
    return operand;
  }
  const { whole, inexact } = roundToWhole(working, exactOf(operand), format === BINARY64);
  if (inexact && raisesInexact) working.raise("IXC");
  if (whole === 0n) return zero(format, negative);
  // The whole number always fits, so there is nothing to tell of putting it in the format.
  return round(new Working(working.controls), { significand: whole, exponent: 0 }, format);
}
