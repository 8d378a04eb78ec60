import { type Environment, Flag } from "@bfsim/bfloat16";
import { add, fromNumber, toNumber } from "@bfsim/bfloat16/binary32";

export type Rounding = Required<Environment>["rounding"];

export const SIGN = 1 << 31;
const SMALLEST_NORMAL = 2 ** -126;

/** What an operation on this NaN alone gives. */
export function processNaN(pattern: number, environment: Environment): number {
  return add(pattern, pattern, environment);
}

export function isSubnormal(value: number): boolean {
  return value !== 0 && Math.abs(value) < SMALLEST_NORMAL;
}

/** The value that an operation sees, under FPCR.FZ and FPCR.FIZ. */
export function flushedValue(pattern: number, environment: Required<Environment>): number {
  const value = toNumber(pattern);
  if (!isSubnormal(value)) return value;
  if (!environment.flushToZero || environment.alternateHandling) return environment.flushInputs ? 0 * value : value;
  environment.flags |= Flag.inputDenormal;
  return 0 * value;
}

/** As `flushedValue`, for the operations that report a subnormal operand under FPCR.AH. */
export function reportedValue(pattern: number, environment: Required<Environment>): number {
  const value = flushedValue(pattern, environment);
  if (environment.alternateHandling && isSubnormal(value)) environment.flags |= Flag.inputDenormal;
  return value;
}

/** Keeps the sign of a value that rounds to zero. */
export function roundToInteger(value: number, rounding: Rounding): number {
  if (rounding === "toward-zero") return Math.trunc(value);
  if (rounding === "toward-positive") return Math.ceil(value);
  if (rounding === "toward-negative") return Math.floor(value);
  const away = Math.round(Math.abs(value));
  const backToEven = rounding === "nearest-even" && away - Math.abs(value) === 0.5 && away % 2 === 1;
  return Math.sign(value) * (backToEven ? away - 1 : away);
}

/** FPRoundInt. Only an `exact` rounding raises the inexact flag. */
export function roundToIntegral(
  pattern: number,
  rounding: Rounding,
  exact: boolean,
  environment: Required<Environment>,
): number {
  const value = flushedValue(pattern, environment);
  if (Number.isNaN(value)) return processNaN(pattern, environment);
  const whole = roundToInteger(value, rounding);
  if (exact && whole !== value) environment.flags |= Flag.inexact;
  return fromNumber(whole);
}
