import { setImmediate } from "node:timers/promises";
import type { Machine, Program, Run } from "@bfsim/core";
import { type FaultKind, InputError, isFault } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { ClosedPipe } from "../errors.js";
import type { Invocation } from "../invocation.js";

/** Why a run did not reach its end. */
export interface Failure {
  readonly kind: FaultKind | "interrupted" | "error";
  readonly message: string;
  /** Lines for after the message, such as a backtrace. */
  readonly details?: readonly string[];
}

/** How long Ctrl-C may go unheard. */
const SLICE_MS = 50;
/** A quick loop may be followed by instructions that take a thousand times as long, so slices stay small. */
const MOST_STEPS = 1 << 17;

/** Runs to the end, or until an observer halts it, in slices between which it hears Ctrl-C. */
export async function execute(
  invocation: Invocation,
  machine: Machine,
  run: Run<unknown>,
): Promise<Failure | undefined> {
  let interrupted = false;
  const stopListening = invocation.host.onInterrupt(() => {
    interrupted = true;
  });
  try {
    let lastPause = Date.now();
    for (let steps = 256; !interrupted; ) {
      const start = Date.now();
      if (run.advance(steps) !== "paused") return undefined;
      const now = Date.now();
      steps = now - start > SLICE_MS ? Math.ceil(steps / 2) : Math.min(2 * steps, MOST_STEPS);
      if (now - lastPause < SLICE_MS) continue;
      lastPause = now;
      invocation.out.flush();
      invocation.progress.update(machine.steps, "instructions");
      await setImmediate();
    }
    const pc = machine.state.get("pc");
    const place = machine.locate?.(pc);
    const where = `${hex(pc)}${place ? ` (${place})` : ""}`;
    return { kind: "interrupted", message: `interrupted at ${where} after ${machine.steps} steps` };
  } catch (error) {
    if (isFault(error)) return { kind: error.kind, message: error.message };
    // A trace that meets a closed pipe is no fault of the instruction that is being traced.
    if (error instanceof Error && error.cause instanceof ClosedPipe) throw error.cause;
    if (error instanceof InputError) return { kind: "error", message: error.message };
    throw error;
  } finally {
    stopListening();
    run.cancel();
  }
}

/** Adds a backtrace to a fault, which has left the registers and the stack as they were. */
export async function withBacktrace(
  invocation: Invocation,
  machine: Machine,
  program: Program,
  failure: Failure | undefined,
): Promise<Failure | undefined> {
  if (!failure || failure.kind === "error" || program.kind === "snippet") return failure;
  const { backtraceAfter } = await import("../hosting/symbols.js");
  return { ...failure, details: backtraceAfter(invocation, machine, program, failure.message) };
}

/** Sets the exit status at once, since a closed pipe may end the command before the message is reached. */
export function reportAfter(invocation: Invocation, failure: Failure | undefined, printResults: () => void): void {
  const status = failure?.kind === "interrupted" ? 130 : 1;
  if (failure) invocation.status = status;
  printResults();
  if (failure) invocation.fail(failure.message, status);
  for (const line of failure?.details ?? []) invocation.tell(`  ${line}\n`);
}

/** The fields that say in JSON why a run ended early. */
export function failureJson(failure: Failure | undefined): object {
  if (!failure) return {};
  const { kind, message } = failure;
  return kind === "error" || kind === "interrupted" ? { error: message } : { fault: kind, message };
}
