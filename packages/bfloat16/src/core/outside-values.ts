// Rounds the language's own numbers to a format.
import type { Environment } from "./environment.js";
import { type Format, powerOfTwo } from "./formats.js";
import { round } from "./round.js";
import { defaultNaN } from "./special-operands.js";

export function roundNumber(value: number, format: Format, env: Environment): number {
  if (typeof value !== "number") throw wrongType("number", value);
  return Number.isNaN(value) ? defaultNaN(format, env) : round(value, format, env);
}

export function roundBigInt(value: bigint, format: Format, env: Environment): number {
  if (typeof value !== "bigint") throw wrongType("bigint", value);
  return round(value < 0n ? -stickyDouble(-value, 1n, 0) : stickyDouble(value, 1n, 0), format, env);
}

export function wrongType(expected: string, value: unknown): TypeError {
  return new TypeError(`Expected a ${expected}, but got a value of type ${typeof value}`);
}

export function checkRange(name: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new RangeError(`Expected ${name} from ${least} to ${most}, but got ${String(value)}`);
  }
}

/** A double that rounds to every format, in every mode, as numerator ÷ denominator × 2^exponent does. */
export function stickyDouble(numerator: bigint, denominator: bigint, exponent: number): number {
  // Counting hexadecimal digits leaves a quotient of 37 to 44 bits.
  const shift = 4 * (numerator.toString(16).length - denominator.toString(16).length) - 40;
  const dividend = shift < 0 ? numerator << BigInt(-shift) : numerator;
  const divisor = shift < 0 ? denominator : denominator << BigInt(shift);
  const quotient = dividend / divisor;
  const sticky = quotient * divisor === dividend ? 0n : 1n;
  // Beyond these bounds every value overflows, or underflows, alike.
  return Number(quotient | sticky) * powerOfTwo(Math.max(-512, Math.min(exponent + shift, 512)));
}
