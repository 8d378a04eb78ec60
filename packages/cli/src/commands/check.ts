import { CaseRunner, type CaseRunnerOptions, compareCase } from "@bfsim/cases";
import { InputError } from "@bfsim/state";
import { type CaseLine, readCases } from "../files/case-file.js";
import { Source } from "../files/source.js";
import type { Invocation } from "../invocation.js";
import { noteMissingWasmMemory } from "../running/wasm-note.js";

export async function check(
  invocation: Invocation,
  files: readonly string[],
  options: CaseRunnerOptions,
): Promise<void> {
  const { host, out, progress } = invocation;
  const { registry } = await invocation.loadPlugins();
  noteMissingWasmMemory(invocation);
  const runner = new CaseRunner(registry, options);
  let [passed, failed] = [0, 0];

  /** What is wrong with a case: a heading, and a line for each difference. */
  const complaintsAbout = ({ read }: CaseLine): string[] => {
    try {
      const testCase = read();
      const differences = compareCase(testCase, runner.run(testCase));
      if (differences.length === 0) return [];
      const code = testCase.code.slice(0, 4).map((word) => registry.print(word));
      return [[...code, ...(testCase.code.length > 4 ? ["…"] : [])].join("; "), ...differences];
    } catch (error) {
      return [`error: ${(error as Error).message}`];
    }
  };

  for (const file of files.length > 0 ? files : ["-"]) {
    const source = new Source(host, file);
    const before = passed + failed;
    try {
      for await (const cases of readCases(source)) {
        for (const line of cases) {
          const [heading, ...differences] = complaintsAbout(line);
          if (heading === undefined) passed++;
          else {
            failed++;
            invocation.status = 1;
            out.lines([`${source.name}:${line.line}: ${heading}`, ...differences.map((text) => `  ${text}`)]);
          }
        }
        out.flush();
        progress.update(passed + failed, "cases");
      }
      if (passed + failed === before) throw new InputError(`${source.name} has no cases`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failed++;
      invocation.fail(error.message);
    }
  }
  out.line(`${passed} passed, ${failed} failed`);
}
