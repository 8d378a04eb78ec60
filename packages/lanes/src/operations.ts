import * as bfloat16 from "@bfsim/bfloat16";
import * as arm from "@bfsim/bfloat16/arm";
import * as binary32 from "@bfsim/bfloat16/binary32";
import type { LaneFormat } from "@bfsim/state";
import { defineOperation, type Expression, type Operation } from "./expression.js";

type Unary = (a: Expression) => Expression;
type Binary = (a: Expression, b: Expression) => Expression;
type Scalar = (a: number, b: number, environment: bfloat16.Environment) => number;

/** Kernels go by an operation's name, which counts only for these: a plugin's own may have any. */
export const builtIn = new Set<Operation>();

function define(
  name: string,
  operands: LaneFormat[],
  result: LaneFormat,
  compute: Operation["compute"],
): (...operands: Expression[]) => Expression {
  const operation = { name, operands, result, compute };
  builtIn.add(operation);
  return defineOperation(operation);
}

/** An operation on two BFloat16 lanes or on two binary32 lanes. */
function binary(name: string, onBFloat16: Scalar, onBinary32: Scalar): Binary {
  const inFormat = (format: LaneFormat, scalar: Scalar): Binary =>
    define(
      name,
      [format, format],
      format,
      ({ environment }) =>
        (a, b) =>
          scalar(a, b, environment),
    );
  const [half, single] = [inFormat("bf16", onBFloat16), inFormat("f32", onBinary32)];
  return (a, b) => (a.format === "f32" ? single : half)(a, b);
}

export const add: Binary = binary("add", bfloat16.add, binary32.add);
export const sub: Binary = binary("sub", bfloat16.sub, binary32.sub);
export const mul: Binary = binary("mul", bfloat16.mul, binary32.mul);
export const min: Binary = binary("min", arm.min, binary32.min);
export const max: Binary = binary("max", arm.max, binary32.max);
export const minNum: Binary = binary("minnum", arm.minNum, binary32.minNum);
export const maxNum: Binary = binary("maxnum", arm.maxNum, binary32.maxNum);

const negateHalf = define(
  "negate",
  ["bf16"],
  "bf16",
  ({ environment }) =>
    (a) =>
      arm.negate(a, environment),
);
const negateSingle = define(
  "negate",
  ["f32"],
  "f32",
  ({ environment }) =>
    (a) =>
      binary32.negate(a, environment),
);

export const negate: Unary = (a) => (a.format === "f32" ? negateSingle : negateHalf)(a);

const mulAddHalf = define("muladd", ["bf16", "bf16", "bf16"], "bf16", ({ environment }) => {
  return (addend, a, b) => arm.mulAdd(addend, a, b, environment);
});
const mulAddSingle = define("muladd", ["f32", "f32", "f32"], "f32", ({ environment }) => {
  return (addend, a, b) => binary32.mulAdd(addend, a, b, environment);
});
const mulAddWide = define("muladd-wide", ["f32", "bf16", "bf16"], "f32", ({ environment, inZa }) => {
  const scalar = inZa ? arm.mulAddWideZa : arm.mulAddWide;
  return (addend, a, b) => scalar(addend, a, b, environment);
});

/** addend + a × b with one rounding, in the addend's format. BFloat16 factors may go with a binary32 addend. */
export function mulAdd(addend: Expression, a: Expression, b: Expression): Expression {
  return (a.format === "f32" ? mulAddSingle : addend.format === "f32" ? mulAddWide : mulAddHalf)(addend, a, b);
}

/** A binary32 addend + (a0 × b0 + a1 × b1), rounded as FPCR.EBF says. */
export const dotAdd: (
  addend: Expression,
  a0: Expression,
  a1: Expression,
  b0: Expression,
  b1: Expression,
) => Expression = define("dotadd", ["f32", "bf16", "bf16", "bf16", "bf16"], "f32", ({ environment }) => {
  return (addend, a0, a1, b0, b1) => arm.dotAdd(addend, a0, a1, b0, b1, environment);
});

export const narrow: Unary = define(
  "narrow",
  ["f32"],
  "bf16",
  ({ environment }) =>
    (a) =>
      arm.narrow(a, environment),
);

/** A BFloat16 value times 2 to the power of an integer lane. */
export const scale: Binary = define("scale", ["bf16", "i16"], "bf16", ({ environment }) => {
  return (a, power) => bfloat16.scale(a, (power << 16) >> 16, environment);
});

function fpmrField(fpmr: bigint, low: number, width: number): number {
  return Number(BigInt.asUintN(width, fpmr >> BigInt(low)));
}

function widening(name: string, formatAt: number, scaleAt: number): Unary {
  return define(name, ["fp8"], "bf16", ({ environment, fpmr }) => {
    const [format, downscale] = [fpmrField(fpmr, formatAt, 3), fpmrField(fpmr, scaleAt, 6)];
    return (a) => arm.fromFp8(a, format, downscale, environment);
  });
}

/** From FP8 under FPMR's F8S1 and LSCALE. */
export const fromFirstFp8: Unary = widening("from-fp8-1", 0, 16);
/** From FP8 under FPMR's F8S2 and LSCALE2. */
export const fromSecondFp8: Unary = widening("from-fp8-2", 3, 32);

/** FPMR's F8D, NSCALE and OSC. */
export function fp8Destination(fpmr: bigint): { format: number; power: number; saturate: boolean } {
  const power = (fpmrField(fpmr, 24, 8) << 24) >> 24;
  return { format: fpmrField(fpmr, 6, 3), power, saturate: fpmrField(fpmr, 15, 1) === 1 };
}

export const toFp8: Unary = define("to-fp8", ["bf16"], "fp8", ({ environment, fpmr }) => {
  const { format, power, saturate } = fp8Destination(fpmr);
  return (a) => arm.toFp8(a, format, power, saturate, environment);
});
