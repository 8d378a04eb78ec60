import type { Registry } from "@bfsim/registry";
import { hexWord } from "@bfsim/state/internal";
import type { BFloat16Form } from "../data.js";
import type { Report } from "../report.js";
import { disassemble } from "./mc.js";
import { ourVerdict } from "./verdict.js";

const WORDS_A_BATCH = 1 << 17;

function* batchesOf(forms: readonly BFloat16Form[]): Generator<{ words: number[]; names: string[] }> {
  let batch = { words: [] as number[], names: [] as string[] };
  for (const { name, mask, value } of forms) {
    let fields = 0;
    do {
      batch.names.push(name);
      if (batch.words.push((value | fields) >>> 0) === WORDS_A_BATCH) {
        yield batch;
        batch = { words: [], names: [] };
      }
      // Counts in the free bits: the fixed ones are set, so that a carry passes through them.
      fields = ((fields | mask) + 1) & ~mask;
    } while (fields !== 0);
  }
  yield batch;
}

/** Every word of these forms must print as LLVM prints it, and that text must assemble to the word. */
export function checkAllWords(registry: Registry, forms: readonly BFloat16Form[], report: Report): string {
  let count = 0;
  for (const { words, names } of batchesOf(forms)) {
    for (const [index, theirs = ""] of disassemble(words).entries()) {
      const word = words[index];
      const ours = registry.print(word);
      if (ours !== theirs) report.fail(names[index], `${hexWord(word)} prints as "${ours}"; LLVM "${theirs}"`);
      else if (ourVerdict(registry, theirs) !== word)
        report.fail(names[index], `"${ours}" is not ${hexWord(word)} again`);
    }
    count += words.length;
    if (process.stderr.isTTY) process.stderr.write(`${count} words\r`);
  }
  return `${forms.length} BFloat16 forms: all ${count} words printed and assembled back`;
}
