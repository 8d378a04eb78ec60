import { sampleWords } from "@bfsim/cases/testing";
import type { Description, Registry } from "@bfsim/registry";
import { hexWord } from "@bfsim/state/internal";
import type { Report } from "../report.js";
import { disassemble } from "./mc.js";
import { ourVerdict } from "./verdict.js";

/** A word that LLVM prints as an instruction of ours must decode, even if it is not the word that this text assembles to. */
export function checkIgnoredBits(
  registry: Registry,
  forms: readonly Description[],
  seed: number,
  report: Report,
): string {
  const neighbours = new Set<number>();
  for (const form of forms) {
    const word = sampleWords(registry, form, 1, seed).findLast((sample) => registry.decode(sample)) ?? form.blank;
    for (let bit = 0; bit < 32; bit++) neighbours.add((word ^ (1 << bit)) >>> 0);
  }
  const words = [...neighbours].filter((word) => !registry.decode(word));
  for (const [index, text] of disassemble(words).entries()) {
    const usual = text && ourVerdict(registry, text);
    if (typeof usual !== "number") continue;
    const syntax = registry.decode(usual)?.instruction.syntax ?? "";
    report.fail(syntax, `${hexWord(words[index])} is undefined; LLVM prints "${text}", as for ${hexWord(usual)}`);
  }
  return `${forms.length} forms: ${words.length} undefined words that are one bit away`;
}
