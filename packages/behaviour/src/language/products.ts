import * as softfloat from "@bfsim/bfloat16/softfloat";
import type { Expression } from "../nodes.js";
import { bytesOf, isInteger, type Type } from "../types.js";
import { add, mul } from "./arithmetic.js";
import { convert } from "./conversions.js";
import { builtIn } from "./operations.js";
import { deinterleave, pick } from "./rearranging.js";
import { formatOf, routineOf } from "./softfloat.js";

/** addend + a × b in the addend's type, with one rounding. The factors may be of a narrower type. */
export function mulAdd(addend: Expression, a: Expression, b: Expression): Expression {
  if (isInteger(addend.type) || a.type === "fp8") return dotAdd(addend, [a], [b]);
  if (a.type === addend.type) return routineOf("muladd", softfloat.mulAdd, [addend, a, b]);
  const format = wideningFormat(addend, [a, b]);
  return builtIn("muladd-wide", "f32", [addend, a, b], ({ environment, inZa }) => {
    const routine = inZa ? softfloat.mulAddWideZa : softfloat.mulAddWide;
    return (sum: number, first: number, second: number) => routine(format, sum, first, second, environment);
  });
}

/**
 * addend + a[0] × b[0] + a[1] × b[1] + …, in the addend's type. Integers are extended by their own signs. BFloat16
 * and binary16 factors come in twos, and FP8 factors, whose formats and scale are FPMR's, in ones to eights.
 */
export function dotAdd(addend: Expression, a: readonly Expression[], b: readonly Expression[]): Expression {
  const { type } = addend;
  const ways = a.length;
  if (ways !== b.length) throw new Error(`dotAdd takes as many factors on each side, not ${ways} and ${b.length}`);
  const operands = [addend, ...a, ...b];
  if (isInteger(type)) {
    if (ways > 1 && isOfOneIntegerType(a) && isOfOneIntegerType(b) && widens(type, a[0].type, b[0].type)) {
      return builtIn("dotadd-integer", type, operands, () => integerDotAdd);
    }
    return a.reduce((sum, factor, at) => add(sum, mul(convert(type, factor), convert(type, b[at]))), addend);
  }
  if ([...a, ...b].every((factor) => factor.type === "fp8")) {
    return builtIn("dotadd-fp8", type, operands, ({ environment, fpmr }) => {
      const [format, mode] = [formatOf(type), softfloat.fromFpmr(fpmr)];
      return (sum: number, ...bytes: number[]) =>
        softfloat.fp8DotAdd(format, sum, bytes.slice(0, ways), bytes.slice(ways), mode, environment);
    });
  }
  if (ways !== 2) throw new Error(`dotAdd takes ${a[0].type} factors in twos`);
  const format = wideningFormat(addend, [...a, ...b]);
  return builtIn("dotadd", "f32", operands, ({ environment }) => {
    return (sum: number, a0: number, a1: number, b0: number, b1: number) =>
      softfloat.dotAdd(format, sum, a0, a1, b0, b1, environment);
  });
}

function isOfOneIntegerType(factors: readonly Expression[]): boolean {
  return factors.every(({ type, varies }) => varies && isInteger(type) && type === factors[0].type);
}

/** Whether the factors are of one or two bytes, and the sum is two or four times as wide. */
function widens(sum: Type, first: Type, second: Type): boolean {
  const size = bytesOf(first);
  return size <= 2 && size === bytesOf(second) && [2, 4].includes(bytesOf(sum) / size);
}

function integerDotAdd(addend: bigint, ...factors: bigint[]): bigint {
  const ways = factors.length / 2;
  let sum = addend;
  for (let way = 0; way < ways; way++) sum += factors[way] * factors[ways + way];
  return sum;
}

function wideningFormat(addend: Expression, factors: readonly Expression[]): softfloat.Format {
  const [{ type }] = factors;
  if (addend.type !== "f32" || bytesOf(type) !== 2 || factors.some((factor) => factor.type !== type)) {
    throw new Error(`cannot add products of (${factors.map((factor) => factor.type).join(", ")}) to ${addend.type}`);
  }
  return formatOf(type);
}

/**
 * The dot product of SDOT and BFDOT. Each lane of the addend gains the products of the narrower lanes of `n` and `m`
 * that lie in the same bytes.
 */
export function dotAddUnder(addend: Expression, n: Expression, m: Expression): Expression {
  const ways = bytesOf(addend.type) / bytesOf(n.type);
  return dotAdd(addend, deinterleave(n, ways), deinterleave(m, ways));
}

/**
 * For matrix products, where each four lanes of the result are a 2 × 2 matrix: the `depth` factors that lane (i, j)
 * takes from row i of `n`, and those that it takes from row j of `m`.
 */
export function matrixFactors(n: Expression, m: Expression, depth: number): [Expression[], Expression[]] {
  const factors = (source: Expression, row: (lane: number) => number): Expression[] =>
    Array.from({ length: depth }, (_, column) => pick(source, (lane) => depth * row(lane) + column));
  return [factors(n, (lane) => lane >> 1), factors(m, (lane) => 2 * (lane >> 2) + (lane & 1))];
}
