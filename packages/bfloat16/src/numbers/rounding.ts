import { DEFAULTS, type Environment } from "../core/environment.js";
import { fromNumber, toNumber } from "../scalar/conversion.js";
import { checkEnvironment } from "../scalar/environment.js";
import { nearestBits } from "../scalar/nearest.js";

/** A function of one number. It may be passed to an array's `map`. */
export interface Unary {
  (a: number, env?: Environment): number;
  (a: number): number;
}

/** The environment that a caller meant. A number in its place is the index that `map` passes. */
export function environmentOf(env: Environment | undefined): Environment {
  if (env === undefined || typeof env === "number") return DEFAULTS;
  checkEnvironment(env);
  return env;
}

/** The nearest bfloat16 value, as `Math.f16round` gives the nearest binary16 one. */
export function bf16round(value: number): number;
/** The value rounded once to bfloat16, as the environment says. */
export function bf16round(value: number, env: Environment | undefined): number;
export function bf16round(value: number, env?: Environment): number {
  const controls = environmentOf(env);
  return toNumber(controls === DEFAULTS ? nearestBits(+value) : fromNumber(+value, controls));
}
