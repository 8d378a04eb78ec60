import type { Calculation, Value } from "../explanation.js";
import type { Controls } from "./controls.js";
import {
  BINARY16,
  decode,
  describe,
  describeBits,
  exactOf,
  type Float,
  type Format,
  FP8_FORMATS,
  float,
  floatOf,
  isNaNFloat,
  zero,
} from "./formats.js";
import { round } from "./rounding.js";
import { invalid, propagateNaN } from "./special-values.js";
import { roundSum } from "./sum.js";
import { Working } from "./working.js";

/** The lowest bits of FPMR's format and scale fields for each source: F8S1 and LSCALE, or F8S2 and LSCALE2. */
const SOURCE_FIELDS = { "from-fp8-1": [0, 16], "from-fp8-2": [3, 32] };

function field(fpmr: bigint, low: number, width: number): number {
  return Number(BigInt.asUintN(width, fpmr >> BigInt(low)));
}

function beginConversion(controls: Controls): Working {
  return new Working({
    ...controls,
    rounding: "RN",
    flushResults: false,
    flushBinary16: false,
    defaultNaN: "this is an FP8 conversion",
  });
}

function convert(working: Working, source: Float, power: number, format: Format, saturate: boolean): Float {
  if (isNaNFloat(source)) return propagateNaN(working, [source], format);
  if (source.kind === "zero") {
    working.note("zero-sign", "A zero keeps its sign.");
    return zero(format, source.negative);
  }
  if (source.kind === "inf") {
    const beyond = format.hasInfinity ? "An infinity stays one." : `${format.title} has no infinity, and gives NaN.`;
    working.note("infinity", saturate ? "FPMR.OSC saturates an infinity to the largest finite number." : beyond);
    return float(format, source.negative, format.largest + (saturate ? 0n : 1n));
  }
  const { significand, exponent } = exactOf(source);
  return round(working, { significand, exponent: exponent + power }, format, saturate ? "FPMR.OSC" : undefined);
}

export function fromFp8(
  name: keyof typeof SOURCE_FIELDS,
  bits: bigint,
  target: Format,
  controls: Controls,
  fpmr: bigint,
): Calculation {
  const [formatAt, scaleAt] = SOURCE_FIELDS[name];
  const format = FP8_FORMATS[field(fpmr, formatAt, 3)];
  const power = -field(fpmr, scaleAt, target === BINARY16 ? 4 : 6);
  const working = beginConversion(controls);
  if (!format) {
    const operand = describeBits("fp8", bits);
    const result = invalid(working, "Reading a format that FPMR reserves", target);
    return working.finish(name, operand.text, [operand], describe(result));
  }
  working.note("controls", `FPMR reads the byte as ${format.title}, and scales it by 2^${power}.`);
  const source = decode(format, bits);
  const result = describe(convert(working, source, power, target, false));
  return working.finish(name, `${describe(source).text} × 2^${power}`, [describe(source)], result);
}

export function toFp8(source: Float, controls: Controls, fpmr: bigint): Calculation {
  const format = FP8_FORMATS[field(fpmr, 6, 3)];
  const power = Number(BigInt.asIntN(source.format === BINARY16 ? 5 : 8, fpmr >> 24n));
  const working = beginConversion(controls);
  if (format) {
    working.note("controls", `FPMR scales it by 2^${power} and asks for ${format.title}. RMode and FZ do not apply.`);
  } else working.note("invalid", "FPMR.F8D names a reserved format, which is invalid and gives 0xff.", "IOC");
  const result = format
    ? describe(convert(working, source, power, format, field(fpmr, 15, 1) === 1))
    : describeBits("fp8", 0xffn);
  return working.finish("to-fp8", `${describe(source).text} × 2^${power}`, [describe(source)], result);
}

/** addend + (a0 × b0 + a1 × b1 + …) × 2^−LSCALE, rounded once. The operands are the addend, each a, and each b. */
export function dotAddFp8(operands: readonly Value[], given: Controls, fpmr: bigint): Calculation {
  const [addend, ...bytes] = operands;
  const total = floatOf(addend);
  const working = new Working({
    ...given,
    rounding: "RN",
    flushResults: false,
    flushInputs: false,
    flushBinary16: false,
    defaultNaN: "this is FP8 arithmetic",
    silent: "FP8 arithmetic",
  });
  const [first, second] = [0, 3].map((low) => FP8_FORMATS[field(fpmr, low, 3)]);
  if (!first || !second) {
    const result = invalid(working, "Reading a format that FPMR reserves", total.format);
    return working.finish("dotadd-fp8", operands.map(({ text }) => text).join(", "), operands, describe(result));
  }
  const power = -field(fpmr, 16, total.format === BINARY16 ? 4 : 7);
  working.note(
    "controls",
    `FPMR reads the factors as ${first.title} and ${second.title}, and scales their products by 2^${power}. RMode and FZ do not apply.`,
  );
  const ways = bytes.length / 2;
  const factors = bytes.map(({ bits }, at) => decode(at < ways ? first : second, BigInt(bits)));
  const products = factors.slice(0, ways).map((factor, at) => [factor, factors[ways + at]]);
  const saturatedBy = field(fpmr, 14, 1) === 1 ? "FPMR.OSM" : undefined;
  const sum = { terms: [[total], ...products], power, scalesProductsOnly: true, saturatedBy };
  const result = describe(roundSum(working, sum, total.format));
  const shown = products.map((pair) => pair.map((factor) => describe(factor).text).join(" × ")).join(" + ");
  const formula = `${addend.text} + (${shown})${power === 0 ? "" : ` × 2^${power}`}`;
  return working.finish("dotadd-fp8", formula, [addend, ...factors.map(describe)], result);
}
