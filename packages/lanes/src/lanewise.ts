import type { Cpu } from "@bfsim/state";
import type { Assignment } from "./expression.js";
import { Plan } from "./plan.js";
import { ScalarPath } from "./scalar.js";

export function lanewise(cpu: Cpu, assignments: Assignment | readonly Assignment[]): () => void {
  const plan = new Plan(cpu, [assignments].flat());
  const scalar = new ScalarPath(plan);
  return () => {
    if (cpu.watcher) plan.reportGroup();
    scalar.run(0, plan.rows);
  };
}
