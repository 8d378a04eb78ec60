import * as language from "@bfsim/behaviour";
import type { Computation } from "@bfsim/behaviour/internal";
import type { LaneFormat } from "@bfsim/state";
import { defineOperation, type Expression, type Operation } from "./expression.js";

type Unary = (a: Expression) => Expression;
type Binary = (a: Expression, b: Expression) => Expression;
type Equivalent = (...operands: language.Expression[]) => language.Expression;

/** What each operation of this file is in `@bfsim/behaviour`. */
export const equivalents = new Map<Operation, Equivalent>();

function define(
  name: string,
  operands: LaneFormat[],
  result: LaneFormat,
  equivalent: Equivalent,
): (...operands: Expression[]) => Expression {
  const compute: Operation["compute"] = (controls) => {
    const { operation } = equivalent(...operands.map((format) => language.z(0, format))) as Computation;
    const run = operation.compute(controls);
    return (...bits) =>
      run(...bits.map((each, at) => (operands[at] === "i16" ? BigInt((each << 16) >> 16) : each))) as number;
  };
  const operation = { name, operands, result, compute };
  equivalents.set(operation, equivalent);
  return defineOperation(operation);
}

/** An operation on BFloat16 lanes or on binary32 lanes. */
function inEitherFormat(
  name: string,
  count: number,
  equivalent: Equivalent,
): (...operands: Expression[]) => Expression {
  const [onBFloat16, onBinary32] = (["bf16", "f32"] as const).map((format) =>
    define(name, new Array(count).fill(format), format, equivalent),
  );
  return (...operands) => (operands[0].format === "f32" ? onBinary32 : onBFloat16)(...operands.slice(0, count));
}

export const add: Binary = inEitherFormat("add", 2, language.add);
export const sub: Binary = inEitherFormat("sub", 2, language.sub);
export const mul: Binary = inEitherFormat("mul", 2, language.mul);
export const min: Binary = inEitherFormat("min", 2, language.min);
export const max: Binary = inEitherFormat("max", 2, language.max);
export const minNum: Binary = inEitherFormat("minnum", 2, language.minNum);
export const maxNum: Binary = inEitherFormat("maxnum", 2, language.maxNum);
export const negate: Unary = inEitherFormat("negate", 1, language.negate);

const mulAddAlike = inEitherFormat("muladd", 3, language.mulAdd);
const mulAddWide = define("muladd-wide", ["f32", "bf16", "bf16"], "f32", language.mulAdd);

/** addend + a × b with one rounding, in the addend's format. BFloat16 factors may go with a binary32 addend. */
export function mulAdd(addend: Expression, a: Expression, b: Expression): Expression {
  return (addend.format === "f32" && a.format !== "f32" ? mulAddWide : mulAddAlike)(addend, a, b);
}

/** A binary32 addend + (a0 × b0 + a1 × b1), rounded as FPCR.EBF says. */
export const dotAdd: (
  addend: Expression,
  a0: Expression,
  a1: Expression,
  b0: Expression,
  b1: Expression,
) => Expression = define("dotadd", ["f32", "bf16", "bf16", "bf16", "bf16"], "f32", (addend, a0, a1, b0, b1) =>
  language.dotAdd(addend, [a0, a1], [b0, b1]),
);

export const narrow: Unary = define("narrow", ["f32"], "bf16", (a) => language.convert("bf16", a));

/** A BFloat16 value times 2 to the power of an integer lane. */
export const scale: Binary = define("scale", ["bf16", "i16"], "bf16", language.scale);

/** From FP8 under FPMR's F8S1 and LSCALE. */
export const fromFirstFp8: Unary = define("from-fp8-1", ["fp8"], "bf16", (a) => language.convert("bf16", a));
/** From FP8 under FPMR's F8S2 and LSCALE2. */
export const fromSecondFp8: Unary = define("from-fp8-2", ["fp8"], "bf16", (a) =>
  language.convert("bf16", a, { source: 2 }),
);

export const toFp8: Unary = define("to-fp8", ["bf16"], "fp8", (a) => language.convert("fp8", a));
