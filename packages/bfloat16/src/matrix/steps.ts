// What each instruction does to one accumulator. Accumulators are binary32 patterns, and BFMLA's are the top 16 bits.
import type { Ordinary, Quad, Rounded } from "@bfsim/simd";
import { dotAdd } from "../arm/dot.js";
import { mulAdd, mulAddWide } from "../arm/operations.js";
import type { Environment } from "../core/environment.js";
import { alternateConversion, silentDefaultNaN, unfusedDot } from "../core/overrides.js";

export interface Step {
  readonly name: string;
  /** How many values of k it takes. The scalar function ignores `a1` and `b1` if that is 1. */
  readonly depth: 1 | 2;
  /** The environment after the instruction has overridden some of its controls. */
  controls(env: Environment): Environment;
  scalar(sum: number, a0: number, a1: number, b0: number, b1: number, env: Environment): number;
  lanes(ordinary: Ordinary, sum: Quad, a: readonly Quad[], b: readonly Quad[]): Rounded;
}

export const DOT: Step = {
  name: "dot",
  depth: 2,
  controls: (env) => (env.fusedDot ? silentDefaultNaN(env) : unfusedDot(env)),
  scalar: dotAdd,
  lanes: (ordinary, sum, [a0, a1], [b0, b1]) => ordinary.dotAdd(sum, a0, a1, b0, b1),
};

export const MUL_ADD_WIDE: Step = {
  name: "mulAddWide",
  depth: 1,
  controls: alternateConversion,
  scalar: (sum, a, _a1, b, _b1, env) => mulAddWide(sum, a, b, env),
  lanes: (ordinary, sum, [a], [b]) => ordinary.mulAddWide(sum, a, b),
};

export const MUL_ADD: Step = {
  name: "mulAdd",
  depth: 1,
  controls: (env) => env,
  scalar: (sum, a, _a1, b, _b1, env) => mulAdd(sum >>> 16, a, b, env) << 16,
  lanes: (ordinary, sum, [a], [b]) => ordinary.mulAdd(sum, a, b),
};
