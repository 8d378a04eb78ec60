import { type Case, formatCase, type GenerateOptions, generateCases, selfCheckingProgram } from "@bfsim/cases";
import { InputError, parseCpu } from "@bfsim/state";
import { asUsage } from "../errors.js";
import { writeOutput } from "../files/output.js";
import { isBFloat16 } from "../form-summary.js";
import type { Invocation } from "../invocation.js";
import { selectPlugin } from "../plugin-selection.js";
import { noteMissingWasmMemory } from "../running/wasm-note.js";

export interface VectorsOptions extends GenerateOptions {
  readonly bfloat16?: boolean;
  readonly fromPlugin?: string;
  readonly program?: boolean;
  readonly output?: string;
}

export async function vectors(
  invocation: Invocation,
  mnemonics: readonly string[],
  options: VectorsOptions,
): Promise<void> {
  const { registry } = await invocation.loadPlugins();
  noteMissingWasmMemory(invocation);
  asUsage("--cpu", () => parseCpu(options.cpu ?? "max", registry.features));
  const { fromPlugin } = options;
  let instructions = fromPlugin === undefined ? undefined : [...selectPlugin(registry, fromPlugin, mnemonics)];
  if (options.bfloat16) {
    instructions = (instructions ?? registry.describe().map(({ instruction }) => instruction)).filter(isBFloat16);
  }
  const generated = generateCases(registry, { ...options, mnemonics, instructions });

  function* cases(): Iterable<Case> {
    let count = 0;
    for (const testCase of generated) {
      yield testCase;
      invocation.progress.update(++count, "cases");
    }
    if (count === 0 && options.count !== 0)
      throw new InputError(`${mnemonics.join(", ") || fromPlugin}: no BFloat16 form`);
  }
  function* lines(): Iterable<string> {
    for (const testCase of cases()) yield formatCase(testCase);
  }
  // The program is made in one piece, and before there is a draft file that Ctrl-C would have to wait for.
  await writeOutput(invocation, options.output, options.program ? [selfCheckingProgram(cases()).trimEnd()] : lines());
}
