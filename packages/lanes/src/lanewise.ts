import { interpret } from "@bfsim/behaviour/internal";
import type { Cpu } from "@bfsim/state";
import type { Assignment } from "./expression.js";
import { Translation } from "./translation.js";

/** What `bind` returns. */
interface Step {
  (): void;
  readonly optimize?: () => Step;
}

/**
 * The step that makes these assignments. All sources are read before any lane is written. Where `bind` returns this very
 * step, it is compiled as a `behaviour` is.
 */
export function lanewise(cpu: Cpu, assignments: Assignment | readonly Assignment[]): Step {
  const all: readonly Assignment[] = Array.isArray(assignments) ? assignments : [assignments];
  for (const { to, value } of all) {
    if (to.format !== value.format) throw new Error(`cannot put ${value.format} in ${to.format} lanes`);
    if (to.file !== all[0].to.file)
      throw new Error("the results of one instruction go to Z, to tiles, or to one ZA group");
  }
  const translation = new Translation(cpu);
  return interpret(
    cpu,
    all.map((assignment) => translation.statement(assignment)),
  );
}
