import { assemble } from "@bfsim/assembler";
import { hexWord } from "@bfsim/state/internal";
import { writeOutput } from "../files/output.js";
import { readAssembly } from "../files/program-file.js";
import { Source } from "../files/source.js";
import { sourceHost } from "../files/source-host.js";
import type { Invocation } from "../invocation.js";

export interface AsmOptions {
  readonly output?: string;
  readonly binary?: boolean;
}

export async function asm(invocation: Invocation, file: string | undefined, options: AsmOptions): Promise<void> {
  const { registry } = await invocation.loadPlugins();
  const source = new Source(invocation.host, file);
  const { words } = assemble(await readAssembly(source), registry, { file: source.name, ...sourceHost(invocation) });
  await writeOutput(invocation, options.output, options.binary ? [new Uint8Array(words.buffer)] : linesOf(words));
}

function* linesOf(words: Uint32Array): Iterable<string> {
  for (const word of words) yield hexWord(word);
}
