import { AssemblyError, assemble as assembleSource } from "@bfsim/assembler";
import { sampleWords } from "@bfsim/cases/testing";
import type { Description, Registry } from "@bfsim/registry";
import { type Report, subjectOf } from "../report.js";
import { knownLaxity } from "./laxities.js";
import { assemble } from "./mc.js";

const WORDS_A_FORM = 12;
/** These get every prefix. The rest are there for their overlapping registers, and get the likeliest few. */
const THOROUGH_WORDS = 2;

const isSve = ({ instruction }: Description): boolean => ((instruction.value >>> 25) & 15) === 0b0010;

/** Prefixes for an instruction, with right and wrong registers, predicates and sizes. The likeliest come first. */
function prefixesFor(text: string): string[] {
  const [, destination = "0", size = "h"] = /\bz(\d+)(?:\.([bhsd]))?/.exec(text) ?? [];
  const predicate = Number(/\bp(\d+)/.exec(text)?.[1] ?? 0) % 8;
  const other = (Number(destination) + 1) % 32;
  const predicated = (to: number | string, p: string, t: string): string =>
    `movprfx z${to}.${t}, p${p}, z${other}.${t}`;
  return [
    `movprfx z${destination}, z${other}`,
    predicated(destination, `${predicate}/m`, size),
    `movprfx z${destination}, z${destination}`,
    `movprfx z${other}, z${destination}`,
    predicated(other, `${predicate}/m`, size),
    predicated(destination, `${(predicate + 1) % 8}/m`, size),
    ...[..."bhsd"].flatMap((t) => ["m", "z"].map((m) => predicated(destination, `${predicate}/${m}`, t))),
  ];
}

/** Why our assembler refuses a source, if it does. */
function refusal(registry: Registry, source: string): string | undefined {
  try {
    assembleSource(source, registry);
    return undefined;
  } catch (error) {
    if (error instanceof AssemblyError) return error.diagnostics[0].message;
    throw error;
  }
}

/** A MOVPRFX before each SVE form must get LLVM's verdict from our assembler. */
export function checkMovprfx(registry: Registry, forms: readonly Description[], seed: number, report: Report): string {
  const sveForms = forms.filter(isSve);
  const pairs = sveForms.flatMap((form) =>
    sampleWords(registry, form, WORDS_A_FORM, seed)
      .filter((word) => registry.decode(word)?.instruction === form.instruction)
      .reverse()
      .flatMap((word, index) => {
        const text = registry.print(word);
        const prefixes = prefixesFor(text).slice(0, index < THOROUGH_WORDS ? undefined : 2);
        return prefixes.map((prefix) => ({ word, source: `${prefix}; ${text}` }));
      }),
  );
  const verdicts = assemble(pairs.map(({ source }) => source));
  for (const [index, { word, source }] of pairs.entries()) {
    const refused = refusal(registry, source);
    if ((refused === undefined) === (verdicts[index] !== undefined)) continue;
    const verdict = refused ? `is refused (${refused}); LLVM takes it` : "is taken; LLVM refuses it";
    const problem = `"${source}" ${verdict}`;
    const laxity = knownLaxity(problem);
    if (laxity) report.note("Refused here on purpose", laxity, source);
    else report.fail(subjectOf(registry, word), problem);
  }
  return `${sveForms.length} SVE forms after MOVPRFX: ${pairs.length} pairs, ${verdicts.filter(Boolean).length} allowed`;
}
