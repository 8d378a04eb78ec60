import { Checks, type Report } from "@bfsim/checks";
import type { Process } from "@bfsim/linux";
import type { Invocation } from "../invocation.js";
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

export function tellReport(invocation: Invocation, { title, lines }: Report): void {
  tell(invocation, [title, ...lines]);
}

/** Starts the checks. What it gives is to be called once the program has ended and its status has been set. */
export function startChecks(invocation: Invocation, running: Process, options: CheckOptions): () => void {
  const { checkHeap, checkCalls, keepGoing, excuse, slack } = options;
  const checks = new Checks(running, {
    heap: checkHeap,
    calls: checkCalls,
    keepGoing,
    excuse,
    slack,
    symbols: symbolsOf(invocation, running),
    onReport: (report) => tellReport(invocation, report),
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
