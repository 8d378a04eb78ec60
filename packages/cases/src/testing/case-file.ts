import { type Plugin, Registry } from "@bfsim/registry";
import { InputError } from "@bfsim/state";
import { parseCase } from "../case.js";
import { compareCase } from "../compare.js";
import { CaseRunner } from "../runner.js";

/** Runs the text of a case file on these plugins, with SIMD and without. Gives a line for each problem. */
export function checkCases(plugins: readonly Plugin[], text: string): string[] {
  if (text.trim() === "") return ["there are no cases"];
  const registry = new Registry(plugins);
  const runners = (["never", "always"] as const).map((simd) => new CaseRunner(registry, { simd }));
  const problemsOf = (line: string): string[] => {
    try {
      const testCase = parseCase(line);
      const [scalar, simd] = runners.map((runner) => compareCase(testCase, runner.run(testCase)));
      return scalar.length > 0 ? scalar : simd.map((problem) => `with SIMD, ${problem}`);
    } catch (error) {
      if (error instanceof InputError) return [error.message];
      throw error;
    }
  };
  return text
    .split("\n")
    .flatMap((line, index) => (line.trim() ? problemsOf(line).map((problem) => `line ${index + 1}: ${problem}`) : []));
}
