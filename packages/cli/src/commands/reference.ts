import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "@bfsim/state";
import { reasonOf } from "../errors.js";
import { writeOutput } from "../files/output.js";
import { type FormSummary, formLines, isBFloat16, summarize } from "../form-summary.js";
import type { Invocation } from "../invocation.js";

const GENERATED = "<!-- Written by `bfsim reference` from the instructions' declarations. Do not edit. -->";

const NOTATION = [
  "In a syntax, `<…>` is an operand, and a part in `(…)` may be left out. Bits run from 31 down: `Zn:5` is a field of",
  "five bits, and the pieces of a split field join from left to right unless they name their bits, as `imm[1:0]` does.",
  "A form needs each feature listed, and FEAT_SME_FA64 allows any form in streaming mode.",
];

const pageOf = (plugin: string): string =>
  `instructions/${plugin.replace(/^@bfsim\/plugin-|^@/, "").replace(/[^\w-]/g, "-")}.md`;

/** Writes instructions.md, with the BFloat16 forms in full, and a table of the other forms for each plugin. */
export async function reference(invocation: Invocation, directory: string): Promise<void> {
  const { registry } = await invocation.loadPlugins();
  const forms = summarize(registry).sort((a, b) => Number(a.mnemonic > b.mnemonic) - Number(a.mnemonic < b.mnemonic));
  const supporting = groupBy(
    forms.filter((form) => !isBFloat16(form)),
    ({ plugin }) => plugin,
  );
  try {
    mkdirSync(resolve(invocation.host.directory, directory, "instructions"), { recursive: true });
  } catch (cause) {
    throw new InputError(`cannot write in ${directory}: ${reasonOf(cause)}`, { cause });
  }
  await writeOutput(invocation, join(directory, "instructions.md"), mainPage(forms.filter(isBFloat16), supporting));
  for (const [plugin, own] of supporting) {
    await writeOutput(invocation, join(directory, pageOf(plugin)), pluginPage(plugin, own));
  }
}

function groupBy(forms: readonly FormSummary[], keyOf: (form: FormSummary) => string): Map<string, FormSummary[]> {
  const keys = [...new Set(forms.map(keyOf))].sort();
  return new Map(keys.map((key) => [key, forms.filter((form) => keyOf(form) === key)]));
}

function* mainPage(forms: FormSummary[], supporting: Map<string, FormSummary[]>): Iterable<string> {
  const byMnemonic = groupBy(forms, ({ mnemonic }) => mnemonic.toUpperCase());
  yield* [GENERATED, "", "# Instructions", "", "`bfsim info MNEMONIC` prints the same for any instruction.", ""];
  yield* [...NOTATION, "", "## Supporting instructions", "", "| Plugin | Forms |", "| --- | --- |"];
  for (const [plugin, own] of supporting) yield `| [${plugin}](${pageOf(plugin)}) | ${own.length} |`;
  yield* ["", `## The ${forms.length} BFloat16 forms`, ""];
  yield Array.from(byMnemonic.keys(), (name) => `[${name}](#${name.toLowerCase()})`).join(",\n");
  for (const [name, own] of byMnemonic) {
    yield* ["", `### ${name}`, "", "```text", own.map((form) => formLines(form).join("\n")).join("\n\n"), "```"];
  }
}

function* pluginPage(plugin: string, forms: FormSummary[]): Iterable<string> {
  const code = (text: string): string => `\`${text.replaceAll("|", "\\|")}\``;
  yield* [GENERATED, "", `# ${plugin}`, "", "The notation is that of [Instructions](../instructions.md)."];
  yield "`bfsim info MNEMONIC` also prints each operand's range and each alias's syntax.";
  for (const [needs, own] of groupBy(forms, ({ features, mode }) => `Features: ${features}. Mode: ${mode}`)) {
    yield* ["", `## ${needs}`, "", "| Syntax | Bits | Also written as |", "| --- | --- | --- |"];
    for (const { mnemonic, syntax, bits, aliases } of own) {
      const others = new Set(aliases.map((alias) => alias.split(/[ (<]/)[0]).filter((name) => name !== mnemonic));
      yield `| ${code(syntax)} | ${code(bits)} | ${[...others].join(", ")} |`;
    }
  }
}
