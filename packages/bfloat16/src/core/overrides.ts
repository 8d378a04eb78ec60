// Some of Arm's operations override controls and raise no flags. Each function here refills one private environment
// and returns it, so that nothing is allocated; it is good until that function's next call.
import { ALL_FLAGS, createEnvironment, type Environment, type SoftfloatEnvironment } from "./environment.js";

const conversion = /* @__PURE__ */ createEnvironment(ALL_FLAGS);
const silent = /* @__PURE__ */ createEnvironment(ALL_FLAGS);
const oddDot = /* @__PURE__ */ createEnvironment(ALL_FLAGS);

/** Under alternate handling, narrowing, widening and estimates round to nearest-even and set FZ and FIZ. */
export function alternateConversion(env: SoftfloatEnvironment): SoftfloatEnvironment {
  if (!env.alternateHandling) return env;
  conversion.alternateHandling = conversion.flushToZero = conversion.flushInputs = true;
  conversion.defaultNaN = env.defaultNaN ?? false;
  conversion.flushBinary16 = env.flushBinary16 ?? false;
  return conversion;
}

/** Results bound for ZA, and fused dot products, have only default NaNs. */
export function silentDefaultNaN(env: Environment): Environment {
  silent.rounding = env.rounding ?? "nearest-even";
  silent.flushToZero = env.flushToZero ?? false;
  silent.flushInputs = env.flushInputs ?? false;
  silent.alternateHandling = env.alternateHandling ?? false;
  silent.defaultNaN = true;
  return silent;
}

/** The unfused dot product rounds to odd and flushes everything. Alternate handling sets only its NaN's sign. */
export function unfusedDot(env: Environment): Environment {
  oddDot.rounding = "odd";
  oddDot.flushToZero = oddDot.flushInputs = oddDot.defaultNaN = true;
  oddDot.alternateHandling = env.alternateHandling ?? false;
  return oddDot;
}
