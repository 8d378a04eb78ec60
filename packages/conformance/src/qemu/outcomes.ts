import type { Case } from "@bfsim/cases";
import type { Emulator } from "./emulator.js";

export interface Outcome {
  readonly kind: "passed" | "failed" | "skipped";
  /** Why it was skipped, or what the program found different. */
  readonly report: string;
}

const VERDICT = /^case (\d+).*? (?:failed|skipped: (.*))\n((?: {2}.*\n)*)/gm;

/** What QEMU makes of each case. */
export function runCases(emulator: Emulator, cases: readonly Case[]): Outcome[] {
  const { output } = emulator.check(cases);
  const passed = /^(\d+) passed, \d+ failed, \d+ skipped$/m.exec(output)?.[1];
  const outcomes = cases.map((): Outcome => ({ kind: "passed", report: "" }));
  for (const [, number, reason, differences] of output.matchAll(VERDICT)) {
    outcomes[+number - 1] = reason ? { kind: "skipped", report: reason } : { kind: "failed", report: differences };
  }
  if (Number(passed) === outcomes.filter(({ kind }) => kind === "passed").length) return outcomes;
  if (cases.length === 1) {
    return [{ kind: "failed", report: `QEMU did not finish: ${output.trim().split("\n").at(-1)?.slice(-300)}` }];
  }
  const half = cases.length >> 1;
  return [...runCases(emulator, cases.slice(0, half)), ...runCases(emulator, cases.slice(half))];
}
