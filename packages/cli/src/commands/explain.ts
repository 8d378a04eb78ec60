import { explainOperation, LaneWatcher, operationFormats, renderExplanation } from "@bfsim/explain";
import { UsageError } from "../errors.js";
import type { Invocation } from "../invocation.js";
import { execute, reportAfter } from "../running/execute.js";
import { readSetup, type SetupOptions } from "../running/setup.js";
import { tryProgram } from "../running/trial.js";
import { renderOptions, type ViewOptions } from "../running/watch.js";

export interface ExplainOptions extends SetupOptions, ViewOptions {
  readonly step?: number;
  readonly fpcr?: string;
}

const LANE = /^\s*(z|[vbhs]\d)/i;

export async function explain(
  invocation: Invocation,
  subject: string,
  args: readonly string[],
  given: ExplainOptions,
): Promise<void> {
  const options = { ...given, set: [...(given.set ?? []), ...(given.fpcr ? [`fpcr=${given.fpcr}`] : [])] };
  const render = await renderOptions(invocation, options);
  const print = (explanation: Parameters<typeof renderExplanation>[0]): void =>
    invocation.out.line(options.json ? JSON.stringify(explanation) : renderExplanation(explanation, render));

  if (/^[\w-]{2,}$/.test(subject) && !args.some((arg) => LANE.test(arg))) {
    const { fpcr, fpmr } = (await readSetup(invocation, options))().state.cpu;
    return print(explainOperation(subject.toLowerCase(), args, { fpcr, fpmr }));
  }
  if (args.length === 0) {
    throw new UsageError(
      `name a lane of ${subject}, such as z0.h[3], or one of the operations ${Object.keys(operationFormats).join(", ")}`,
    );
  }
  await tryProgram(invocation, subject, options, async ({ machine, program }) => {
    const watchers = args.map((lane) => new LaneWatcher(machine, lane, options));
    const failure = await execute(invocation, machine, program.start(options));
    const printResults = (): void => {
      // A fault before the chosen step leaves nothing to explain.
      if (failure && options.step) return;
      for (const [index, watcher] of watchers.entries()) {
        if (index > 0 && !options.json) invocation.out.line();
        print(watcher.explain());
      }
    };
    return { failure, findings: () => [], report: () => reportAfter(invocation, failure, printResults) };
  });
}
