import { CommanderError } from "commander";
import { runCommandLine } from "./command-line.js";
import { ClosedPipe, SourceError, UsageError } from "./errors.js";
import { type Host, processHost } from "./host.js";
import { Invocation } from "./invocation.js";

/** Runs the command with these arguments, and gives its exit status. */
export async function main(args: readonly string[], host: Host = processHost()): Promise<number> {
  const invocation = new Invocation(host);
  try {
    try {
      await runCommandLine(invocation, args);
      invocation.out.flush();
    } catch (error) {
      report(invocation, error);
    }
    invocation.progress.clear();
  } catch {
    // The report could not be written either, so only the exit status shows the failure.
  }
  return invocation.status;
}

function report(invocation: Invocation, error: unknown): void {
  if (error instanceof ClosedPipe) return;
  if (error instanceof CommanderError) invocation.status = error.exitCode === 0 ? 0 : 2;
  else if (isAboutSource(error)) {
    invocation.status = 1;
    invocation.tell(`${error.message}\n`);
  } else if (error instanceof Error) {
    invocation.fail(
      (invocation.host.env.BFSIM_DEBUG && error.stack) || error.message,
      error instanceof UsageError ? 2 : 1,
    );
  } else invocation.fail(String(error));
}

/** The assembler's error is recognised by its name, so that only the commands that assemble load the assembler. */
function isAboutSource(error: unknown): error is Error {
  return error instanceof SourceError || (error instanceof Error && error.name === "AssemblyError");
}
