import { Checks } from "@bfsim/checks";
import type { Machine, Program } from "@bfsim/core";
import type { Process } from "@bfsim/linux";
import type { Invocation } from "../invocation.js";
import type { Failure } from "../running/execute.js";
import { symbolsOf } from "./symbols.js";

export interface CheckOptions {
  readonly checkHeap?: boolean;
  readonly checkCalls?: boolean;
  readonly keepGoing?: boolean;
  readonly excuse?: readonly string[];
  readonly slack?: number;
}

function tell(invocation: Invocation, [title, ...lines]: readonly string[]): void {
  invocation.fail(title, invocation.status || 1);
  invocation.tell(lines.map((line) => `  ${line}\n`).join(""));
}

/** Checks the calls that a function makes under `bfsim call`. Gives a function that adds any reports to its failure. */
export function checkInnerCalls(
  invocation: Invocation,
  machine: Machine,
  program: Program,
  { keepGoing }: Pick<CheckOptions, "keepGoing">,
): (ending: Failure | undefined) => Failure | undefined {
  const checks = new Checks(machine, { calls: true, keepGoing, symbols: symbolsOf(invocation, program) });
  return (ending) => {
    const [title, ...lines] = checks.reports.flatMap((report) => [report.title, ...report.lines]);
    if (title === undefined) return ending;
    if (!ending) return { kind: "error", message: title, details: lines };
    return { ...ending, details: [...(ending.details ?? []), `Before that: ${title}`, ...lines] };
  };
}

/** Starts the checks. Gives a function that sums them up, to be called after the program's status is set. */
export function startChecks(invocation: Invocation, running: Process, options: CheckOptions): () => void {
  const { checkHeap, checkCalls, keepGoing, excuse, slack } = options;
  const checks = new Checks(running, {
    heap: checkHeap,
    calls: checkCalls,
    keepGoing,
    excuse,
    slack,
    symbols: symbolsOf(invocation, running),
    onReport: ({ title, lines }) => tell(invocation, [title, ...lines]),
    note: (message) => invocation.note(message),
  });
  return () => {
    const [first] = checks.reports;
    if (checkHeap && !checks.isHeapChecked)
      invocation.fail("the heap was not checked, since no file that was loaded has a malloc", invocation.status || 1);
    if (!first) return;
    for (const name of checks.unusedExcuses) invocation.note(`--excuse ${name} has excused nothing`);
    if (keepGoing) return tell(invocation, checks.summary());
    const isOverRead = first.kind === "past-end" && first.title.startsWith("read");
    const waysOut = `--excuse FUNCTION${isOverRead ? " or --slack BYTES" : ""}`;
    invocation.note(`the program was stopped; --keep-going goes on, and ${waysOut} lets this pass if it is meant`);
  };
}
