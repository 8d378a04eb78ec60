import { flagNames } from "@bfsim/explain";
import type { Invocation } from "../invocation.js";
import { ChangeLog } from "../running/changes.js";
import { execute, failureJson, reportAfter, withBacktrace } from "../running/execute.js";
import type { SetupOptions } from "../running/setup.js";
import { tryProgram } from "../running/trial.js";
import { givenNames, type TraceOptions, watch } from "../running/watch.js";

export function run(
  invocation: Invocation,
  file: string | undefined,
  options: SetupOptions & TraceOptions,
): Promise<void> {
  const { out } = invocation;
  return tryProgram(invocation, file, options, async ({ machine, program, render }) => {
    const log = program.kind === "snippet" ? new ChangeLog(machine, givenNames(options)) : undefined;
    const started = program.start(options);
    log?.started();
    const printStop = watch(invocation, machine, options, render);
    const failure = await withBacktrace(invocation, machine, program, await execute(invocation, machine, started));
    const status = started.result;

    const printResults = (): void => {
      if (status) invocation.status = status;
      printStop();
      if (options.json) {
        const results = log ? { changes: log.json(), flags: flagNames(machine.state.cpu.fpsr) } : { status };
        out.line(JSON.stringify({ ...results, ...failureJson(failure) }));
      } else if (log) {
        const lines = log.lines(render);
        out.lines(lines.length > 0 || failure ? lines : ["Nothing changed."]);
        if (machine.steps === 0 && !failure) invocation.note("there were no instructions to run");
      }
    };
    return {
      failure,
      findings: () => [{ name: "exit status", value: `${status}` }, ...(log?.findings() ?? [])],
      report: () => reportAfter(invocation, failure, printResults),
    };
  });
}
