// Operations that only floating-point values have.
import * as softfloat from "@bfsim/bfloat16/softfloat";
import type { Expression } from "../nodes.js";
import { isSigned, type Type, type Value } from "../types.js";
import { constant } from "./constants.js";
import { builtIn } from "./operations.js";
import { formatOf, fromSoftfloat, routineOf } from "./softfloat.js";

/** A floating-point constant, from a number that the type holds exactly. */
export function floatConstant(type: Type, value: number): Expression {
  return constant(type, softfloat.fromNumber(formatOf(type), value));
}

/** As `min`, but a number is preferred to a quiet NaN. */
export function minNum(a: Expression, b: Expression): Expression {
  return routineOf("minnum", softfloat.minNum, [a, b]);
}

/** As `max`, but a number is preferred to a quiet NaN. */
export function maxNum(a: Expression, b: Expression): Expression {
  return routineOf("maxnum", softfloat.maxNum, [a, b]);
}

/** The square root of a floating-point value, rounded as FPCR says. */
export function sqrt(a: Expression): Expression {
  return routineOf("sqrt", softfloat.sqrt, [a]);
}

/** Far past where every format overflows or underflows. */
const GREATEST_POWER = 1n << 16n;

/** a × 2 to the power of a signed integer. */
export function scale(a: Expression, power: Expression): Expression {
  if (!isSigned(power.type)) throw new Error(`scale takes a signed power, not ${power.type}`);
  const format = formatOf(a.type);
  const bounded = (n: bigint): number =>
    Number(n > GREATEST_POWER ? GREATEST_POWER : n < -GREATEST_POWER ? -GREATEST_POWER : n);
  return builtIn("scale", a.type, [a, power], ({ environment }) => {
    return (bits: softfloat.Bits, n: bigint) => softfloat.scale(format, bits, bounded(n), environment);
  });
}

export interface IntegralOptions {
  /** By default, as FPCR says. */
  readonly rounding?: softfloat.RoundingMode;
  /** Whether a changed value raises the inexact flag, as in FRINTX. */
  readonly raisesInexact?: boolean;
  /** As in FRINT32X: a result that no signed integer of so many bits holds is invalid. Any change is inexact. */
  readonly within?: 32 | 64;
}

/** Rounds to a whole number of the same type. */
export function roundToIntegral(a: Expression, options: IntegralOptions = {}): Expression {
  const { rounding, raisesInexact = false, within } = options;
  if (within) {
    return fromSoftfloat(`roundInt${within}`, (format, bits, environment) =>
      softfloat.roundToIntegralWithin(format, bits, rounding ?? environment.rounding, within, environment),
    )(a);
  }
  const format = formatOf(a.type);
  return builtIn(
    "roundInt",
    a.type,
    [a],
    ({ environment }) =>
      (bits: softfloat.Bits): Value =>
        softfloat.roundToIntegral(format, bits, rounding ?? environment.rounding, raisesInexact, environment),
    { rounding, raisesInexact },
  );
}
