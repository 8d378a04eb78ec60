import type { LaneFormat } from "@bfsim/state";
import type { Calculation, Value } from "../explanation.js";
import { type Controls, controlsOf } from "./controls.js";
import { dotAdd } from "./dot.js";
import { extremum, numericExtremum } from "./extremum.js";
import { BFLOAT16, BINARY32, decode, describe, type Float, type Format, isNaNFloat } from "./formats.js";
import { fromFp8, toFp8 } from "./fp8.js";
import { divide, squareRoot } from "./quotient.js";
import { roundSum } from "./sum.js";
import { Working } from "./working.js";

/** Where an operation runs. */
export interface Setting {
  readonly fpcr: number;
  readonly fpmr: bigint;
  readonly inZa: boolean;
}

/** An operation of the built-in plugins, worked out here a second time by exact arithmetic. */
export interface KnownOperation {
  readonly name: string;
  readonly operands: readonly LaneFormat[];
  readonly result: LaneFormat;
  calculate(operands: readonly Value[], setting: Setting): Calculation[];
}

type Compute = (working: Working, floats: readonly Float[], operands: readonly Value[]) => Float;
type Begin = (setting: Setting) => Working;

function floatOf({ format, bits }: Value): Float {
  return decode(format === "f32" ? BINARY32 : BFLOAT16, bits);
}

function controlsIn({ fpcr, inZa }: Setting): Controls {
  return controlsOf(fpcr, inZa);
}

const underFpcr: Begin = (setting) => new Working(controlsIn(setting));

/** FPCR.AH overrides the other controls of operations between BFloat16 and binary32, except in ZA. */
const betweenFormats: Begin = (setting) => {
  const controls = controlsIn(setting);
  if (!controls.alternate || setting.inZa) return new Working(controls);
  const flushing = { flushInputs: true, flushResults: true, flushCause: "FPCR.AH is set" };
  const working = new Working({ ...controls, ...flushing, rounding: "RN", silent: "With FPCR.AH, this operation" });
  working.note("controls", "With FPCR.AH, this operation rounds to nearest and flushes, whatever RMode, FZ and FIZ.");
  return working;
};

/** In `formula`, `$0` stands for the first operand. */
function oneRounding(
  name: string,
  operands: readonly LaneFormat[],
  result: LaneFormat,
  formula: string,
  compute: Compute,
  begin = underFpcr,
): KnownOperation {
  const calculate = (values: readonly Value[], setting: Setting): Calculation[] => {
    const working = begin(setting);
    const outcome = describe(compute(working, values.map(floatOf), values));
    const filled = formula.replace(/\$(\d)/g, (_, at) => values[at].text);
    return [working.finish(name, filled, values, outcome)];
  };
  return { name, operands, result, calculate };
}

const mulAdd: Compute = (working, [addend, a, b]) => roundSum(working, { terms: [[addend], [a, b]] }, addend.format);

function withSign(negative: (operand: Float) => boolean, text: string): Compute {
  return (working, [operand]) => {
    const kept = working.controls.alternate && isNaNFloat(operand);
    working.note("sign", kept ? "With FPCR.AH, a NaN keeps its sign." : text);
    return kept ? operand : { ...operand, negative: negative(operand) };
  };
}

const negate = withSign(({ negative }) => !negative, "Negation flips the sign bit.");

function operationsWithin(format: Format): KnownOperation[] {
  const { lane } = format;
  const binary = (name: string, formula: string, compute: Compute): KnownOperation =>
    oneRounding(name, [lane, lane], lane, formula, compute);
  return [
    binary("add", "$0 + $1", (working, [a, b]) => roundSum(working, { terms: [[a], [b]] }, format)),
    binary("sub", "$0 − $1", (working, [a, b]) => roundSum(working, { terms: [[a], [b]], subtract: true }, format)),
    binary("mul", "$0 × $1", (working, factors) => roundSum(working, { terms: [factors] }, format)),
    oneRounding("muladd", [lane, lane, lane], lane, "$0 + $1 × $2", mulAdd),
    oneRounding("negate", [lane], lane, "−($0)", negate),
    ...(["min", "max"] as const).flatMap((side) => [
      binary(side, `${side}($0, $1)`, (working, floats) => extremum(working, side, floats)),
      binary(`${side}num`, `${side}num($0, $1)`, (working, floats) => numericExtremum(working, side, floats)),
    ]),
  ];
}

const narrow: Compute = (working, floats) => roundSum(working, { terms: [floats] }, BFLOAT16);
const scale: Compute = (working, [a], [, { bits }]) =>
  roundSum(working, { terms: [[a]], power: (bits << 16) >> 16 }, BFLOAT16);

export const KNOWN_OPERATIONS: readonly KnownOperation[] = [
  ...operationsWithin(BFLOAT16),
  oneRounding("scale", ["bf16", "i16"], "bf16", "$0 × 2^$1", scale),
  oneRounding("narrow", ["f32"], "bf16", "$0", narrow, betweenFormats),
  oneRounding("muladd-wide", ["f32", "bf16", "bf16"], "f32", "$0 + $1 × $2", mulAdd, betweenFormats),
  {
    name: "dotadd",
    operands: ["f32", "bf16", "bf16", "bf16", "bf16"],
    result: "f32",
    calculate: (operands, setting) => dotAdd(operands.map(floatOf), controlsIn(setting)),
  },
  ...(["from-fp8-1", "from-fp8-2"] as const).map(
    (name): KnownOperation => ({
      name,
      operands: ["fp8"],
      result: "bf16",
      calculate: ([{ bits }], setting) => [fromFp8(name, bits, controlsIn(setting), setting.fpmr)],
    }),
  ),
  {
    name: "to-fp8",
    operands: ["bf16"],
    result: "fp8",
    calculate: ([source], setting) => [toFp8(floatOf(source), controlsIn(setting), setting.fpmr)],
  },
  ...operationsWithin(BINARY32),
  oneRounding("div", ["f32", "f32"], "f32", "$0 ÷ $1", divide),
  oneRounding("sqrt", ["f32"], "f32", "√$0", squareRoot),
  oneRounding(
    "abs",
    ["f32"],
    "f32",
    "|$0|",
    withSign(() => false, "The absolute value clears the sign bit."),
  ),
];
