import { sampleWords } from "@bfsim/cases/testing";
import type { Description, Registry } from "@bfsim/registry";
import { hexWord } from "@bfsim/state/internal";
import type { Selection } from "../options.js";
import type { Report } from "../report.js";
import { knownLaxity } from "./laxities.js";
import { assemble, disassemble } from "./mc.js";
import { nearMisses } from "./near-misses.js";
import { ourVerdict } from "./verdict.js";

/** How many texts of each form are mutated, beyond one for each mnemonic that it prints with. */
const MUTATED_TEXTS = 2;

const mnemonicOf = (text: string): string => text.split(" ", 1)[0];

/** Compares the printing and parsing of sampled words of each form with LLVM's. */
export function checkForms(
  registry: Registry,
  forms: readonly Description[],
  { count, seed }: Selection,
  report: Report,
): string {
  const samples = forms.flatMap((form) => sampleWords(registry, form, count, seed).map((word) => ({ form, word })));
  const texts = disassemble(samples.map(({ word }) => word));
  const valid = new Map(forms.map((form) => [form, [] as string[]]));
  for (const [index, { form, word }] of samples.entries()) {
    const { syntax, mnemonic } = form.instruction;
    const theirs = texts[index];
    const ours = registry.decode(word) && registry.print(word);
    if (ours === undefined) {
      if (theirs && mnemonicOf(theirs) === mnemonic) report.note("Reserved here, but LLVM decodes it", syntax, theirs);
    } else if (ours === theirs) valid.get(form)?.push(ours);
    else report.fail(syntax, `${hexWord(word)} prints as "${ours}"; LLVM ${theirs ? `"${theirs}"` : "rejects it"}`);
  }

  const spellings = new Map<string, Description>();
  for (const [form, own] of valid) {
    const mutated = [...own.slice(-MUTATED_TEXTS), ...new Map(own.map((text) => [mnemonicOf(text), text])).values()];
    for (const text of [...own, ...mutated.flatMap(nearMisses)]) spellings.set(text, form);
  }
  const verdicts = assemble([...spellings.keys()]);
  for (const [index, [text, form]] of [...spellings].entries()) {
    const problem = disagreement(registry, text, verdicts[index]?.[0]);
    if (!problem) continue;
    const laxity = knownLaxity(problem);
    if (laxity) report.note("Refused here on purpose", laxity, text);
    else report.fail(form.instruction.syntax, problem);
  }
  return `${forms.length} forms: ${samples.length} words printed, ${spellings.size} texts assembled`;
}

function disagreement(registry: Registry, text: string, theirs: number | undefined): string | undefined {
  const ours = ourVerdict(registry, text);
  // A near miss may be an instruction that no plugin has.
  if (ours === theirs || (typeof ours === "string" && (theirs === undefined || !registry.decode(theirs)))) return;
  const got = typeof ours === "string" ? `is refused (${ours})` : `gives ${hexWord(ours)}`;
  return `"${text}" ${got}; LLVM ${theirs === undefined ? "refuses it" : `gives ${hexWord(theirs)}`}`;
}
