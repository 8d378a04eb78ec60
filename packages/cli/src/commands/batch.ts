import { CaseRunner, type CaseRunnerOptions } from "@bfsim/cases";
import { type CaseLine, readCases } from "../files/case-file.js";
import { Source } from "../files/source.js";
import type { Invocation } from "../invocation.js";
import { noteMissingWasmMemory } from "../running/wasm-note.js";

export async function batch(
  invocation: Invocation,
  file: string | undefined,
  options: CaseRunnerOptions,
): Promise<void> {
  const { host, out, progress } = invocation;
  const runner = new CaseRunner((await invocation.loadPlugins()).registry, options);
  noteMissingWasmMemory(invocation);
  const answer = ({ line, read }: CaseLine): object => {
    try {
      const { changes, fault } = runner.run(read());
      return { changes, fault };
    } catch (error) {
      invocation.status = 1;
      return { error: `line ${line}: ${(error as Error).message}` };
    }
  };
  let answered = 0;
  for await (const cases of readCases(new Source(host, file))) {
    for (const line of cases) out.line(JSON.stringify(answer(line)));
    out.flush();
    answered += cases.length;
    if (host.stdout.columns === undefined) progress.update(answered, "cases");
  }
}
