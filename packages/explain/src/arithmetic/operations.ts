import type { LaneFormat } from "@bfsim/state";
import type { Calculation, Value } from "../explanation.js";
import { controlsIn, type Setting } from "./controls.js";
import { convert, fromInteger, roundToIntegral, toInteger } from "./conversions.js";
import { dotAddBFloat16, dotAddBinary16, roundedTerms } from "./dot.js";
import { absoluteExtremum, extremum, numericExtremum } from "./extremum.js";
import {
  BFLOAT16,
  BINARY16,
  BINARY32,
  BINARY64,
  bitsOf,
  describe,
  type Float,
  type Format,
  floatOf,
  integerOf,
  isInteger,
  isNaNFloat,
  LANE_BYTES,
} from "./formats.js";
import { dotAddFp8, fromFp8, toFp8 } from "./fp8.js";
import { mulExtended, newtonStep } from "./newton.js";
import { divide, squareRoot } from "./quotient.js";
import { roundSum } from "./sum.js";
import { Working } from "./working.js";

/** An operation of the built-in plugins, worked out here a second time by exact arithmetic. */
export interface KnownOperation {
  readonly name: string;
  readonly operands: readonly LaneFormat[];
  readonly result: LaneFormat;
  calculate(operands: readonly Value[], setting: Setting): Calculation[];
}

type Compute = (working: Working, floats: readonly Float[], operands: readonly Value[], setting: Setting) => Float;
type Begin = (setting: Setting) => Working;

const underFpcr: Begin = (setting) => new Working(controlsIn(setting));

/** FPCR.AH overrides the other controls of Newton steps and of operations between BFloat16 and binary32, except in ZA. */
const overriddenByAh: Begin = (setting) => {
  const controls = controlsIn(setting);
  if (!controls.alternate || setting.inZa) return new Working(controls);
  const flushing = { flushInputs: true, flushResults: true, flushCause: "FPCR.AH is set" };
  const working = new Working({ ...controls, ...flushing, rounding: "RN", silent: "With FPCR.AH, this operation" });
  working.note("controls", "With FPCR.AH, this operation rounds to nearest and flushes, whatever RMode, FZ and FIZ.");
  return working;
};

/** An operation that is explained in a single calculation. In `formula`, `$0` stands for the first operand. */
function oneCalculation(
  name: string,
  operands: readonly LaneFormat[],
  result: LaneFormat,
  formula: string,
  compute: Compute,
  begin = underFpcr,
): KnownOperation {
  const calculate = (values: readonly Value[], setting: Setting): Calculation[] => {
    const working = begin(setting);
    const floats = values.filter(({ format }) => !isInteger(format)).map(floatOf);
    const outcome = describe(compute(working, floats, values, setting));
    const filled = formula.replace(/\$(\d)/g, (_, at) => values[at].text);
    return [working.finish(name, filled, values, outcome)];
  };
  return { name, operands, result, calculate };
}

const mulAdd: Compute = (working, [addend, a, b]) => roundSum(working, { terms: [[addend], [a, b]] }, addend.format);

function withSign(
  negative: (operand: Float) => boolean,
  text: string,
): (working: Working, floats: readonly Float[]) => Float {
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
    oneCalculation(name, [lane, lane], lane, formula, compute);
  return [
    binary("add", "$0 + $1", (working, [a, b]) => roundSum(working, { terms: [[a], [b]] }, format)),
    binary("sub", "$0 − $1", (working, [a, b]) => roundSum(working, { terms: [[a], [b]], subtract: true }, format)),
    binary("mul", "$0 × $1", (working, factors) => roundSum(working, { terms: [factors] }, format)),
    oneCalculation("muladd", [lane, lane, lane], lane, "$0 + $1 × $2", mulAdd),
    oneCalculation("negate", [lane], lane, "−($0)", negate),
    ...(["min", "max"] as const).flatMap((side) => [
      binary(side, `${side}($0, $1)`, (working, floats) => extremum(working, side, floats)),
      binary(`${side}num`, `${side}num($0, $1)`, (working, floats) => numericExtremum(working, side, floats)),
    ]),
  ];
}

const abs = withSign(() => false, "The absolute value clears the sign bit.");
const narrow: Compute = (working, floats) => roundSum(working, { terms: [floats] }, BFLOAT16);

/** Far past where every format overflows or underflows. */
const GREATEST_POWER = 1 << 16;

const scale: Compute = (working, [a], [, given]) => {
  const wanted = Number(integerOf(given));
  const power = Math.max(-GREATEST_POWER, Math.min(wanted, GREATEST_POWER));
  const result = roundSum(working, { terms: [[a]], power }, a.format);
  if (power !== wanted) working.exact = undefined;
  return result;
};

const ignoringAh: Begin = (setting) => new Working({ ...controlsIn(setting), alternate: false });

/** What binary16, binary32 and binary64 have, and BFloat16 lacks. */
function furtherOperationsWithin(format: Format): KnownOperation[] {
  const { lane } = format;
  const step = (name: string, formula: string, start: 2 | 3): KnownOperation =>
    oneCalculation(
      name,
      [lane, lane],
      lane,
      formula,
      (working, [a, b]) => {
        const keepsSign = working.controls.alternate && isNaNFloat(a);
        return newtonStep(working, [keepsSign ? a : { ...a, negative: !a.negative }, b], start);
      },
      overriddenByAh,
    );
  return [
    oneCalculation("div", [lane, lane], lane, "$0 ÷ $1", divide),
    oneCalculation("sqrt", [lane], lane, "√$0", squareRoot),
    oneCalculation("abs", [lane], lane, "|$0|", abs),
    oneCalculation("scale", [lane, `i${8 * LANE_BYTES[lane]}` as LaneFormat], lane, "$0 × 2^$1", scale),
    oneCalculation("mulx", [lane, lane], lane, "$0 × $1", mulExtended),
    oneCalculation("roundInt", [lane], lane, "$0", (working, [a], _, { raisesInexact }) =>
      roundToIntegral(working, a, raisesInexact),
    ),
    step("recipStep", "2 − $0 × $1", 2),
    step("rsqrtStep", "(3 − $0 × $1) ÷ 2", 3),
    ...(["min", "max"] as const).map((side) =>
      oneCalculation(
        `abs${side}`,
        [lane, lane],
        lane,
        `${side}(|$0|, |$1|)`,
        (working, floats) => absoluteExtremum(working, side, floats),
        ignoringAh,
      ),
    ),
  ];
}

function unary(
  name: string,
  from: LaneFormat,
  result: LaneFormat,
  calculate: (operand: Value, setting: Setting) => Calculation,
): KnownOperation {
  return { name, operands: [from], result, calculate: ([operand], setting) => [calculate(operand, setting)] };
}

const IEEE_FORMATS = [BINARY32, BINARY16, BINARY64];
const INTEGERS = ["i16", "i32", "i64", "u16", "u32", "u64"] as const;

function conversionsOf(format: Format): KnownOperation[] {
  const { lane } = format;
  return [
    ...IEEE_FORMATS.filter((to) => to !== format).map((to) =>
      unary("convert", lane, to.lane, (operand, setting) => convert(operand, to, setting)),
    ),
    ...INTEGERS.flatMap((integer) => [
      unary("to-integer", lane, integer, (operand, setting) => toInteger(operand, integer, setting)),
      unary("from-integer", integer, lane, (operand, setting) => fromInteger(operand, format, setting)),
    ]),
  ];
}

function fp8Operations(): KnownOperation[] {
  return [
    ...[BFLOAT16, BINARY16].flatMap((to) =>
      (["from-fp8-1", "from-fp8-2"] as const).map((name) =>
        unary(name, "fp8", to.lane, (byte, setting) =>
          fromFp8(name, bitsOf(byte), to, controlsIn(setting), setting.fpmr),
        ),
      ),
    ),
    ...(["bf16", "f16", "f32"] as const).map((from) =>
      unary("to-fp8", from, "fp8", (source, setting) => toFp8(floatOf(source), controlsIn(setting), setting.fpmr)),
    ),
    ...(["f16", "f32"] as const).flatMap((result) =>
      [1, 2, 4, 8].map(
        (ways): KnownOperation => ({
          name: "dotadd-fp8",
          operands: [result, ...Array<LaneFormat>(2 * ways).fill("fp8")],
          result,
          calculate: (operands, setting) => [dotAddFp8(operands, controlsIn(setting), setting.fpmr)],
        }),
      ),
    ),
  ];
}

export const KNOWN_OPERATIONS: readonly KnownOperation[] = [
  ...operationsWithin(BFLOAT16),
  oneCalculation("scale", ["bf16", "i16"], "bf16", "$0 × 2^$1", scale),
  oneCalculation("narrow", ["f32"], "bf16", "$0", narrow, overriddenByAh),
  oneCalculation("muladd-wide", ["f32", "bf16", "bf16"], "f32", "$0 + $1 × $2", mulAdd, overriddenByAh),
  {
    name: "dotadd",
    operands: ["f32", "bf16", "bf16", "bf16", "bf16"],
    result: "f32",
    calculate: (operands, setting) => dotAddBFloat16(operands.map(floatOf), controlsIn(setting)),
  },
  ...fp8Operations(),
  ...IEEE_FORMATS.flatMap((format) => [...operationsWithin(format), ...furtherOperationsWithin(format)]),
  oneCalculation("muladd-wide", ["f32", "f16", "f16"], "f32", "$0 + $1 × $2", mulAdd),
  {
    name: "dotadd",
    operands: ["f32", "f16", "f16", "f16", "f16"],
    result: "f32",
    calculate: (operands, setting) => dotAddBinary16(operands.map(floatOf), controlsIn(setting)),
  },
  {
    name: "dot",
    operands: ["f16", "f16", "f16", "f16"],
    result: "f32",
    calculate(operands, setting) {
      const [a0, a1, b0, b1] = operands.map(floatOf);
      return [
        roundedTerms(underFpcr(setting), "dot", [
          [a0, b0],
          [a1, b1],
        ]),
      ];
    },
  },
  ...IEEE_FORMATS.flatMap(conversionsOf),
];

const BY_SIGNATURE = new Map(
  KNOWN_OPERATIONS.map((known) => [`${known.name} ${known.operands} ${known.result}`, known]),
);

export function findOperation(
  name: string,
  operands: readonly LaneFormat[],
  result: LaneFormat,
): KnownOperation | undefined {
  return BY_SIGNATURE.get(`${name} ${operands} ${result}`);
}
