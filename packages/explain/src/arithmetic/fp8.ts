import type { Calculation } from "../explanation.js";
import type { Controls } from "./controls.js";
import {
  BFLOAT16,
  decode,
  describe,
  describeBits,
  exactOf,
  type Float,
  type Format,
  FP8_FORMATS,
  float,
  isNaNFloat,
} from "./formats.js";
import { round } from "./rounding.js";
import { invalid, propagateNaN } from "./special-values.js";
import { Working } from "./working.js";

/** The lowest bits of FPMR's format and scale fields for each source: F8S1 and LSCALE, or F8S2 and LSCALE2. */
const SOURCE_FIELDS = { "from-fp8-1": [0, 16], "from-fp8-2": [3, 32] };

function field(fpmr: bigint, low: number, width: number): number {
  return Number(BigInt.asUintN(width, fpmr >> BigInt(low)));
}

function begin(controls: Controls): Working {
  return new Working({ ...controls, rounding: "RN", flushResults: false, defaultNaN: "this is an FP8 conversion" });
}

function convert(working: Working, source: Float, power: number, format: Format, saturate: boolean): Float {
  if (isNaNFloat(source)) return propagateNaN(working, [source], format);
  if (source.kind === "zero") {
    working.note("zero-sign", "A zero keeps its sign.");
    return float(format, source.negative, 0);
  }
  if (source.kind === "inf") {
    const beyond = format.hasInfinity ? "An infinity stays one." : `${format.title} has no infinity, and gives NaN.`;
    working.note("infinity", saturate ? "FPMR.OSC saturates an infinity to the largest finite number." : beyond);
    return float(format, source.negative, format.largest + (saturate ? 0 : 1));
  }
  const { significand, exponent } = exactOf(source);
  return round(working, { significand, exponent: exponent + power }, format, saturate);
}

export function fromFp8(name: keyof typeof SOURCE_FIELDS, bits: number, controls: Controls, fpmr: bigint): Calculation {
  const [formatAt, scaleAt] = SOURCE_FIELDS[name];
  const format = FP8_FORMATS[field(fpmr, formatAt, 3)];
  const power = -field(fpmr, scaleAt, 6);
  const working = begin(controls);
  if (!format) {
    const operand = describeBits("fp8", bits);
    const result = invalid(working, "Reading a format that FPMR reserves", BFLOAT16);
    return working.finish(name, operand.text, [operand], describe(result));
  }
  working.note("controls", `FPMR reads the byte as ${format.title}, and scales it by 2^${power}.`);
  const source = decode(format, bits);
  const result = describe(convert(working, source, power, BFLOAT16, false));
  return working.finish(name, `${describe(source).text} × 2^${power}`, [describe(source)], result);
}

export function toFp8(source: Float, controls: Controls, fpmr: bigint): Calculation {
  const format = FP8_FORMATS[field(fpmr, 6, 3)];
  const power = (field(fpmr, 24, 8) << 24) >> 24;
  const working = begin(controls);
  if (format) {
    working.note("controls", `FPMR scales it by 2^${power} and asks for ${format.title}. RMode and FZ do not apply.`);
  } else working.note("invalid", "FPMR.F8D names a reserved format, which is invalid and gives 0xff.", "IOC");
  const result = format
    ? describe(convert(working, source, power, format, field(fpmr, 15, 1) === 1))
    : describeBits("fp8", 0xff);
  return working.finish("to-fp8", `${describe(source).text} × 2^${power}`, [describe(source)], result);
}
