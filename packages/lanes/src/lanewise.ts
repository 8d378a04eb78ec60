import type { Cpu } from "@bfsim/state";
import type { Assignment } from "./expression.js";
import { canUseSimd, kernelFor } from "./kernel/cache.js";
import { DONE, generateKernel, hasTier, type Tier } from "./kernel/generate.js";
import { Signature } from "./kernel/signature.js";
import { Plan } from "./plan.js";
import { ScalarPath } from "./scalar.js";

/** What `bind` returns. */
interface Step {
  (): void;
  readonly optimize?: () => Step;
}

/** The scalar path does about this many lanes in the time that it takes to look a kernel up. */
const HOT_LANES = 2048;

/**
 * The step that makes these assignments. All sources are read before any lane is written. It starts on the
 * scalar path, and moves to WebAssembly SIMD once that pays; results and flags are the same on both.
 */
export function lanewise(cpu: Cpu, assignments: Assignment | readonly Assignment[]): Step {
  const plan = new Plan(cpu, Array.isArray(assignments) ? assignments : [assignments]);
  const scalar = new ScalarPath(plan);
  const watched = (step: Step): Step => {
    if (!cpu.watcher || !plan.group) return step;
    return () => {
      plan.reportGroup();
      step();
    };
  };
  const runScalar = (): void => scalar.run(0, plan.rows);
  if (cpu.observer?.lane) return watched(runScalar);

  let coldRuns = cpu.simd === "always" ? 0 : Math.floor(HOT_LANES / plan.laneCount);
  let fast: Step | undefined;
  const optimize = (): Step => {
    fast ??= simdStep(plan, scalar) ?? runScalar;
    return fast;
  };
  const step = (): void => {
    if (coldRuns === 0) optimize()();
    else {
      coldRuns--;
      runScalar();
    }
  };
  step.optimize = optimize;
  return watched(step);
}

/** Tries the ordinary tier, then the general one, and leaves to the scalar path the rows that neither takes. */
function simdStep(plan: Plan, scalar: ScalarPath): Step | undefined {
  if (!canUseSimd(plan.cpu)) return undefined;
  const signature = new Signature(plan);
  const [first, second] = (["ordinary", "general"] as const).filter((tier) => hasTier(tier, plan, signature));
  if (!first) return undefined;
  const kernel = (tier: Tier): ((row: number) => number) =>
    kernelFor(plan.cpu, tier + signature.key, () => generateKernel(tier, plan, signature)).bind(
      undefined,
      ...signature.arguments,
    );

  const run = kernel(first);
  let runGeneral: typeof run | undefined;
  const finish = (hardRow: number): void => {
    if (second) {
      runGeneral ??= kernel(second);
      runGeneral(hardRow);
      return;
    }
    for (let row = hardRow; row !== DONE; row = row + 1 < plan.rows ? run(row + 1) : DONE) scalar.run(row, row + 1);
  };
  return () => {
    const row = run(0);
    if (row >= 0) finish(row);
  };
}
