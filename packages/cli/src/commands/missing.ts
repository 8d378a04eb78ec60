import { Machine } from "@bfsim/core";
import { readProgram } from "../files/program-file.js";
import { Source } from "../files/source.js";
import type { Invocation } from "../invocation.js";
import { counted, hexWord } from "../terminal/phrases.js";

export async function missing(invocation: Invocation, file: string | undefined): Promise<void> {
  const { plugins } = await invocation.loadPlugins();
  const { name, contents } = await readProgram(new Source(invocation.host, file));
  const program = new Machine({ plugins }).loadProgram(contents, { file: name });
  const words = program.unknownWords();
  if (words.length > 0) invocation.status = 1;
  for (const { address, word, place = "" } of words) {
    invocation.out.line(`${hexWord(word)}  at 0x${address.toString(16)}  ${place}`.trimEnd());
  }
  if (program.undefinedSymbols.length > 0)
    invocation.note(`${name} does not define ${program.undefinedSymbols.join(", ")}`);
  if (words.length > 0) invocation.fail(`${name} has ${counted(words.length, "word")} that no plugin has`);
  else invocation.note(`the plugins have every instruction of ${name}`);
}
