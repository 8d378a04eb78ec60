import { Processor } from "@bfsim/processor";
import { ParseError, Registry, type SourceContext } from "@bfsim/registry";
import { Program } from "@bfsim/runtime";
import { State } from "@bfsim/state";
import { hex, hexWord } from "@bfsim/state/internal";
import { readProgram } from "../files/program-file.js";
import { Source } from "../files/source.js";
import { sourceHost } from "../files/source-host.js";
import type { Invocation } from "../invocation.js";
import { aligned, counted } from "../terminal/phrases.js";

/** Words from here on are unallocated in A64. */
const FIRST_STAND_IN = 0x87a5_0000;

/** Assembles each statement that bfsim leaves out as a word that stands in for it, so that all the source is read. */
class LenientRegistry extends Registry {
  readonly statements = new Map<number, string>();

  override parse(statement: string, context?: SourceContext): number {
    try {
      return super.parse(statement, context);
    } catch (error) {
      if (!(error instanceof ParseError && this.leftOut(statement))) throw error;
      const standIn = FIRST_STAND_IN + this.statements.size;
      this.statements.set(standIn, statement.trim().replace(/\s+/g, " "));
      return standIn;
    }
  }
}

export async function missing(invocation: Invocation, file: string | undefined): Promise<void> {
  const { plugins } = await invocation.loadPlugins();
  const { name, contents } = await readProgram(new Source(invocation.host, file));
  const registry = new LenientRegistry(plugins);
  const program = new Program(new Processor(registry, new State()), contents, {
    file: name,
    ...sourceHost(invocation),
  });
  const words = program.unknownWords();
  if (words.length > 0) invocation.status = 1;

  const counts = new Map<string, number>();
  for (const { address, word, place = "" } of words) {
    const statement = registry.statements.get(word);
    const leftOut = registry.leftOut(statement ?? word);
    const named = leftOut && !statement ? `  (${leftOut.mnemonic})` : "";
    invocation.out.line(`${`${statement ?? hexWord(word)}  at ${hex(address)}  ${place}`.trimEnd()}${named}`);
    const instruction = leftOut
      ? `${leftOut.mnemonic}\tleft out of bfsim: ${leftOut.feature}`
      : "other\tnot known to bfsim";
    counts.set(instruction, (counts.get(instruction) ?? 0) + 1);
  }
  if (program.undefinedSymbols.length > 0)
    invocation.note(`${name} does not define ${program.undefinedSymbols.join(", ")}`);
  if (words.length === 0) return invocation.note(`the plugins have every instruction of ${name}`);
  invocation.fail(`${name} has ${counted(words.length, "word")} that no plugin has`);
  const commonestFirst = [...counts].sort(([, one], [, other]) => other - one);
  const rows = commonestFirst.map(([instruction, count]) => [`${count}`.padStart(7), ...instruction.split("\t")]);
  invocation.tell(`${aligned(rows).join("\n")}\n`);
}
