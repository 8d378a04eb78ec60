// The functions on patterns, for numbers. An operand is first rounded to nearest-even, as by storing it in an array.
import type { Environment } from "../core/environment.js";
import * as math from "../math/functions.js";
import * as arithmetic from "../scalar/arithmetic.js";
import { type Category, classify as classifyBits } from "../scalar/classification.js";
import { fromNumber, toNumber } from "../scalar/conversion.js";
import * as neighbours from "../scalar/neighbours.js";
import * as text from "../scalar/text.js";
import type { Notation } from "../text/print.js";
import { environmentOf, type Unary } from "./rounding.js";

type Binary = (a: number, b: number, env?: Environment) => number;

function unary(onBits: (a: number, env: Environment) => number): Unary {
  return (a: number, env?: Environment) => toNumber(onBits(fromNumber(a), environmentOf(env)));
}

function binary(onBits: Binary): Binary {
  return (a, b, env) => toNumber(onBits(fromNumber(a), fromNumber(b), environmentOf(env)));
}

/** a + b, rounded once. */
export const add: Binary = /* @__PURE__ */ binary(arithmetic.add);
/** a − b, rounded once. */
export const sub: Binary = /* @__PURE__ */ binary(arithmetic.sub);
/** a × b, rounded once. */
export const mul: Binary = /* @__PURE__ */ binary(arithmetic.mul);
/** a ÷ b, rounded once. */
export const div: Binary = /* @__PURE__ */ binary(arithmetic.div);
/** √a, rounded once. */
export const sqrt: Unary = /* @__PURE__ */ unary(arithmetic.sqrt);
/** eᵃ, rounded once. */
export const exp: Unary = /* @__PURE__ */ unary(math.exp);
/** 2ᵃ, rounded once. */
export const exp2: Unary = /* @__PURE__ */ unary(math.exp2);
/** eᵃ − 1, rounded once. */
export const expm1: Unary = /* @__PURE__ */ unary(math.expm1);
/** The natural logarithm, rounded once. */
export const log: Unary = /* @__PURE__ */ unary(math.log);
/** The logarithm to base 2, rounded once. */
export const log2: Unary = /* @__PURE__ */ unary(math.log2);
/** The natural logarithm of 1 + a, rounded once. */
export const log1p: Unary = /* @__PURE__ */ unary(math.log1p);
/** The sine of an angle in radians, rounded once. */
export const sin: Unary = /* @__PURE__ */ unary(math.sin);
/** The cosine of an angle in radians, rounded once. */
export const cos: Unary = /* @__PURE__ */ unary(math.cos);
/** The hyperbolic tangent, rounded once. */
export const tanh: Unary = /* @__PURE__ */ unary(math.tanh);
/** The error function, rounded once. */
export const erf: Unary = /* @__PURE__ */ unary(math.erf);
/** 1 ÷ √a, rounded once. As in MPFR, it is +∞ at both zeros. */
export const rsqrt: Unary = /* @__PURE__ */ unary(math.rsqrt);
/** 1 ÷ (1 + e⁻ᵃ), rounded once. */
export const sigmoid: Unary = /* @__PURE__ */ unary(math.sigmoid);
/** The nearest integer toward −∞. */
export const floor: Unary = /* @__PURE__ */ unary(math.floor);
/** The nearest integer toward +∞. */
export const ceil: Unary = /* @__PURE__ */ unary(math.ceil);
/** The nearest integer toward zero. */
export const trunc: Unary = /* @__PURE__ */ unary(math.trunc);
/** The nearest integer, and at a tie the even one. */
export const roundEven: Unary = /* @__PURE__ */ unary(math.roundEven);
/** The nearest integer, and at a tie the one further from zero. */
export const roundAway: Unary = /* @__PURE__ */ unary(math.roundAway);
/** a to the power b, rounded once, with the special cases of IEEE 754 and C. */
export const pow: Binary = /* @__PURE__ */ binary(math.pow);
/** a − n × b, where n is a ÷ b cut to an integer, as with `%`. It is exact. */
export const fmod: Binary = /* @__PURE__ */ binary(math.fmod);
/** a − n × b, where n is the integer nearest to a ÷ b, and at a tie the even one. It is exact. */
export const remainder: Binary = /* @__PURE__ */ binary(math.remainder);
/** The least bfloat16 value above `a`. */
export const nextUp: (a: number) => number = /* @__PURE__ */ unary(neighbours.nextUp);
/** The greatest bfloat16 value below `a`. */
export const nextDown: (a: number) => number = /* @__PURE__ */ unary(neighbours.nextDown);

/** a × b + c, rounded once. */
export function fma(a: number, b: number, c: number, env?: Environment): number {
  return toNumber(arithmetic.fma(fromNumber(a), fromNumber(b), fromNumber(c), environmentOf(env)));
}

/** a × 2ⁿ for an integer n, rounded once. */
export function scale(a: number, n: number, env?: Environment): number {
  return toNumber(arithmetic.scale(fromNumber(a), n, environmentOf(env)));
}

/** How many steps of `nextUp` lie between two values: 0 for the two zeros, NaN if either is NaN. */
export function ulpDistance(a: number, b: number): number {
  return neighbours.ulpDistance(fromNumber(a), fromNumber(b));
}

/** What kind of bfloat16 value a number is, whatever its sign. */
export function classify(a: number): Category {
  return classifyBits(fromNumber(a));
}

/** Rounds a decimal or hexadecimal number of any length once. Text that is no number is a SyntaxError. */
export function parse(source: string, env?: Environment): number {
  return toNumber(text.parse(source, environmentOf(env)));
}

/** Text that `parse` reads back to the same value: by default the shortest such decimal. */
export function format(a: number, options?: { notation?: Notation }): string {
  return text.format(fromNumber(a), options);
}
