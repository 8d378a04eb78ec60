// Where a function is nearer to 0, ½, 1 or its operand than a double can show, these give a stand-in on the same side.
// That the series are near enough everywhere else is shown by comparing every operand with MPFR.
import { binaryLog, errorFunction, eToThe, expm1Near, sine, twoToThe } from "./series.js";

/** 2⁻³⁰: a relative step that a double shows, and that passes no 9-bit number. */
const NUDGE = 9.313225746154785e-10;
/** 2⁻¹⁶: below this, only the sign of a series' second term matters. */
const SMALL = 0.0000152587890625;
/** Beyond this exponent, of 2 or of e, every result overflows or underflows alike. */
const FAR = 200;

/** Keeps the magnitude of an operand between two bounds, outside which the result rounds alike. Zero stays. */
function confine(x: number, least: number, greatest: number): number {
  return Math.sign(x) * Math.min(Math.max(Math.abs(x), least), greatest);
}

export function exp2(x: number): number {
  return Number.isFinite(x) ? twoToThe(confine(x, NUDGE, FAR)) : Math.max(x, 0);
}

export function exp(x: number): number {
  return exp2(x * Math.LOG2E);
}

export function expm1(x: number): number {
  if (!Number.isFinite(x)) return Math.max(x, -1);
  if (Math.abs(x) < SMALL) return x * (1 + Math.sign(x) * NUDGE);
  return Math.abs(x) <= 0.5 ? expm1Near(x) : exp(Math.max(x, -20)) - 1;
}

export function log2(x: number): number {
  if (x <= 0) return x === 0 ? Number.NEGATIVE_INFINITY : Number.NaN;
  return Number.isFinite(x) ? binaryLog(x) : x;
}

export function log(x: number): number {
  return log2(x) * Math.LN2;
}

export function log1p(x: number): number {
  return Math.abs(x) < SMALL ? x * (1 - Math.sign(x) * NUDGE) : log(1 + x);
}

export function sin(x: number): number {
  if (!Number.isFinite(x)) return Number.NaN;
  return Math.abs(x) < SMALL ? x * (1 - NUDGE) : Math.sign(x) * sine(Math.abs(x), 0);
}

export function cos(x: number): number {
  if (!Number.isFinite(x)) return Number.NaN;
  return x === 0 ? 1 : sine(Math.max(Math.abs(x), SMALL), 1);
}

export function tanh(x: number): number {
  if (!Number.isFinite(x)) return Math.sign(x);
  if (Math.abs(x) < SMALL) return x * (1 - NUDGE);
  const growth = expm1(2 * confine(x, 0, 10));
  return growth / (growth + 2);
}

export function erf(x: number): number {
  return x === 0 || !Number.isFinite(x) ? Math.sign(x) : errorFunction(confine(x, 0, 4));
}

export function rsqrt(x: number): number {
  return x === 0 ? Number.POSITIVE_INFINITY : 1 / Math.sqrt(x);
}

export function sigmoid(x: number): number {
  if (!Number.isFinite(x)) return x > 0 ? 1 : 0;
  return 1 / (1 + eToThe(-confine(x, NUDGE, x > 0 ? 20 : FAR)));
}

/** IEEE 754's `pow`. Unlike the language's, it is 1 for 1 to any power, and for −1 to an infinite one. */
export function pow(x: number, y: number): number {
  if (y === 0 || x === 1 || (x === -1 && Math.abs(y) === Number.POSITIVE_INFINITY)) return 1;
  if (Number.isNaN(x) || Number.isNaN(y)) return Number.NaN;
  if (x < 0 && Number.isFinite(x + y) && !Number.isInteger(y)) return Number.NaN;
  const magnitude = exactIfNear(exp2(y * log2(Math.abs(x))));
  return (x < 0 || Object.is(x, -0)) && Math.abs(y % 2) === 1 ? -magnitude : magnitude;
}

/**
 * A power's relative error is under 2⁻⁴³, so one within 2⁻⁴² of a 9-bit number is taken to be that number. No inexact
 * power is so near one: the comparison with MPFR searches all pairs of operands for the nearest.
 */
function exactIfNear(power: number): number {
  // Veltkamp's splitting, by 2⁴⁴ + 1.
  const spread = power * 0x1000_0000_0001;
  const short = spread - (spread - power);
  return Math.abs(power - short) * 0x400_0000_0000 < power ? short : power;
}
