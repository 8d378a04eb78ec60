import { createEnvironment, type RoundingMode, type SoftfloatEnvironment } from "../core/environment.js";
import { fromBinary32Bits } from "../core/word.js";

const RMODE: readonly RoundingMode[] = ["nearest-even", "toward-positive", "toward-negative", "toward-zero"];

/** A new environment with the controls of an FPCR value, and no flags raised. */
export function fromFpcr(fpcr: number): Required<SoftfloatEnvironment> {
  const bits = fromBinary32Bits(fpcr);
  const env = createEnvironment(0);
  env.flushInputs = (bits & (1 << 0)) !== 0;
  env.alternateHandling = (bits & (1 << 1)) !== 0;
  env.fusedDot = (bits & (1 << 13)) !== 0;
  env.flushBinary16 = (bits & (1 << 19)) !== 0;
  env.rounding = RMODE[(bits >> 22) & 3];
  env.flushToZero = (bits & (1 << 24)) !== 0;
  env.defaultNaN = (bits & (1 << 25)) !== 0;
  env.alternativeBinary16 = (bits & (1 << 26)) !== 0;
  return env;
}
