import { type Description, defineInstruction, type Plugin, Registry } from "@bfsim/registry";
import { parseCpu } from "@bfsim/state";
import { hexWord } from "@bfsim/state/internal";
import { isRunnable, sampleWords } from "../generate/words.js";
import { behaviourProblem } from "./behaviour.js";

export interface CheckPluginOptions {
  /** The plugins that it is to be used with, such as `builtInPlugins`. */
  readonly others?: readonly Plugin[];
  /** Random words and states for each form. By default 32. */
  readonly count?: number;
  readonly seed?: number;
}

/**
 * Looks for the mistakes that can be found with no reference: a wrong width, an overlap, a group's wrong summary, an
 * unknown feature, text that does not assemble back, and a `bind` that reads an operand that does not exist, throws, or
 * writes a register that it did not ask for. Gives a line for each, so a test expects an empty list.
 */
export function checkPlugin(plugin: Plugin, { others = [], count = 32, seed = 1 }: CheckPluginOptions = {}): string[] {
  let registry: Registry;
  let forms: Description[];
  try {
    // Defining them again catches a copy that was changed afterwards.
    for (const instruction of plugin.instructions) defineInstruction(instruction);
    registry = new Registry([plugin, ...others]);
    const own = new Set(plugin.instructions);
    forms = registry.describe().filter(({ instruction }) => own.has(instruction));
  } catch (error) {
    return [messageOf(error)];
  }
  if (forms.length === 0) return [`${plugin.name} has no instructions`];
  return forms.flatMap((form) => {
    let problem: string | undefined;
    try {
      problem =
        featureProblem(registry, form) ??
        roundTripProblem(registry, form, count, seed) ??
        behaviourProblem(registry, form, count, seed);
    } catch (error) {
      problem = messageOf(error);
    }
    return problem ? `${form.instruction.syntax}: ${problem}` : [];
  });
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function featureProblem(registry: Registry, { instruction }: Description): string | undefined {
  const { has } = parseCpu("max+sme-fa64", registry.features);
  const unknown = instruction.requires.features.flatMap((need) => need.split("|")).find((name) => !has(name));
  return unknown && `it requires "${unknown}", a feature that neither the architecture nor a plugin declares`;
}

function roundTripProblem(registry: Registry, form: Description, count: number, seed: number): string | undefined {
  for (const word of sampleWords(registry, form, count, seed)) {
    if (!isRunnable(registry, form, word)) continue;
    const text = registry.print(word);
    const printed = `${hexWord(word)} prints as "${text}"`;
    try {
      const again = registry.parse(text);
      // Two words may share a text, where some of their bits are ignored or they mean the same.
      if (registry.print(again) !== text) return `${printed}, which assembles to "${registry.print(again)}"`;
    } catch (error) {
      return `${printed}, which does not assemble: ${messageOf(error)}`;
    }
  }
  return undefined;
}
