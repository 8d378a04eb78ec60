import { DEFAULTS, type Environment } from "../core/environment.js";
import * as elementary from "./elementary.js";
import { evaluate, evaluatePair } from "./evaluate.js";
import * as integers from "./integers.js";

/** eᵃ, rounded once. */
export function exp(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.exp, a, env);
}

/** 2ᵃ, rounded once. */
export function exp2(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.exp2, a, env);
}

/** eᵃ − 1, rounded once. */
export function expm1(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.expm1, a, env);
}

/** The natural logarithm, rounded once. */
export function log(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.log, a, env);
}

/** The logarithm to base 2, rounded once. */
export function log2(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.log2, a, env);
}

/** The natural logarithm of 1 + a, rounded once. */
export function log1p(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.log1p, a, env);
}

/** The sine of an angle in radians, rounded once. */
export function sin(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.sin, a, env);
}

/** The cosine of an angle in radians, rounded once. */
export function cos(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.cos, a, env);
}

/** The hyperbolic tangent, rounded once. */
export function tanh(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.tanh, a, env);
}

/** The error function, rounded once. */
export function erf(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.erf, a, env);
}

/** 1 ÷ √a, rounded once. As in MPFR, it is +∞ at both zeros. */
export function rsqrt(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.rsqrt, a, env);
}

/** 1 ÷ (1 + e⁻ᵃ), rounded once. */
export function sigmoid(a: number, env: Environment = DEFAULTS): number {
  return evaluate(elementary.sigmoid, a, env);
}

/** The nearest integer toward −∞. */
export function floor(a: number, env: Environment = DEFAULTS): number {
  return evaluate(Math.floor, a, env);
}

/** The nearest integer toward +∞. */
export function ceil(a: number, env: Environment = DEFAULTS): number {
  return evaluate(Math.ceil, a, env);
}

/** The nearest integer toward zero. */
export function trunc(a: number, env: Environment = DEFAULTS): number {
  return evaluate(Math.trunc, a, env);
}

/** The nearest integer, and at a tie the even one. */
export function roundEven(a: number, env: Environment = DEFAULTS): number {
  return evaluate(integers.roundEven, a, env);
}

/** The nearest integer, and at a tie the one further from zero. */
export function roundAway(a: number, env: Environment = DEFAULTS): number {
  return evaluate(integers.roundAway, a, env);
}

/** a to the power b, rounded once, with the special cases of IEEE 754 and C. */
export function pow(a: number, b: number, env: Environment = DEFAULTS): number {
  return evaluatePair(elementary.pow, a, b, env);
}

/** a − n × b, where n is a ÷ b cut to an integer, as with `%`. It is exact. */
export function fmod(a: number, b: number, env: Environment = DEFAULTS): number {
  return evaluatePair(integers.fmod, a, b, env);
}

/** a − n × b, where n is the integer nearest to a ÷ b, and at a tie the even one. It is exact. */
export function remainder(a: number, b: number, env: Environment = DEFAULTS): number {
  return evaluatePair(integers.remainder, a, b, env);
}
