import { createEnvironment, type Environment } from "../core/environment.js";
import { fromNumber } from "./conversion.js";

/** A new environment with these controls, the defaults for the rest, and no flags raised. A misspelling is an error. */
export function environment(controls: Environment = {}): Required<Environment> {
  checkEnvironment(controls);
  const env = createEnvironment(0);
  for (const [name, value] of Object.entries(controls)) {
    if (!Object.hasOwn(env, name)) throw new TypeError(`Unknown control "${name}": use ${Object.keys(env).join(", ")}`);
    if (value !== undefined) Object.assign(env, { [name]: value });
  }
  return env;
}

/** Refuses what is no environment, or has an unknown rounding mode, whether or not a result would need rounding. */
export function checkEnvironment(env: Environment): void {
  if (typeof env !== "object" || env === null) {
    throw new TypeError(`Expected an environment such as { rounding: "toward-zero" }, but got ${String(env)}`);
  }
  fromNumber(1, env);
}
