import { isUtf8 } from "node:buffer";
import { readElf } from "@bfsim/elf";
import type { Registry } from "@bfsim/registry";
import { InputError } from "@bfsim/state";
import { hexWord } from "@bfsim/state/internal";
import { SourceError } from "../errors.js";
import { isObjectFile } from "../files/program-file.js";
import { Source } from "../files/source.js";
import { decodeText, looksBinary } from "../files/text.js";
import { parseWordList } from "../files/word-list.js";
import type { Invocation } from "../invocation.js";

export interface DisasmOptions {
  readonly format?: "text" | "binary";
  readonly swap?: boolean;
}

interface Words {
  readonly words: readonly number[];
  /** Whether their spelling leaves the byte order open. */
  readonly bare: boolean;
}

const WORDS_IN_AN_ARGUMENT = /^\s*(\.inst\s|\[?0x\w*\]?([\s,]|$)|([\da-f]{2}|[\da-f]{7,8})([\s,]|$))/i;
/** Enough words to tell which byte order makes sense. */
const SAMPLE = 1000;

export async function disasm(invocation: Invocation, args: readonly string[], options: DisasmOptions): Promise<void> {
  const { registry } = await invocation.loadPlugins();
  const inputs = args.length > 0 && WORDS_IN_AN_ARGUMENT.test(args[0]) ? [fromArguments(args)] : [];
  for (const file of inputs.length > 0 ? [] : args.length > 0 ? args : ["-"]) {
    inputs.push(await fromFile(new Source(invocation.host, file), options));
  }
  for (const input of inputs) {
    for (const [index, word] of input.words.entries()) {
      invocation.out.line(registry.print(options.swap ? swapped(word) : word));
      if (index % 4096 === 0) invocation.progress.update(index, "words");
    }
    const doubt = options.swap === undefined ? doubtAboutOrder(input, registry) : undefined;
    if (doubt) invocation.note(doubt);
  }
}

function fromArguments(args: readonly string[]): Words {
  const list = parseWordList(args.join(" "));
  if (list.problems.length > 0) throw new InputError(list.problems.map(({ message }) => message).join("\n"));
  return list;
}

async function fromFile(source: Source, { format }: DisasmOptions): Promise<Words> {
  const { name } = source;
  const bytes = await source.bytes({ raw: format === "binary" });
  if (format === "binary") return fromBinary(bytes, name);
  if (!format && isObjectFile(bytes)) {
    return { words: readElf(bytes, { file: name }).code.flatMap(({ words }) => [...words]), bare: false };
  }
  const text = decodeText(bytes, name);
  if (!format && looksBinary(text)) return fromBinary(bytes, name);
  const list = parseWordList(text);
  if (!format && list.words.length === 0 && !isPlainlyText(bytes, text)) return fromBinary(bytes, name);
  const mayBeBinary = !format && list.words.length === 0 && bytes.length % 4 === 0 && !text.includes("\n");
  const hint = mayBeBinary && text ? "; if these are raw words, give --format binary" : "";
  const problems = list.problems.map((problem) => ({ ...problem, message: problem.message + hint }));
  if (problems.length > 0) throw new SourceError(name, problems);
  if (hint) throw new InputError(`${name} reads as text with no words${hint}`);
  return list;
}

/** A few raw words may have no control character among their bytes, and may even start as UTF-16 or a comment does. */
function isPlainlyText(bytes: Buffer, text: string): boolean {
  return text.endsWith("\n") || /^\p{ASCII}*$/u.test(text) || (isUtf8(bytes) && !bytes.includes(0));
}

function fromBinary(bytes: Buffer, name: string): Words {
  if (bytes.length % 4 !== 0)
    throw new InputError(`${name} is binary, but its ${bytes.length} bytes are no whole number of words`);
  return { words: Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readUInt32LE(4 * index)), bare: false };
}

function swapped(word: number): number {
  return ((word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24)) >>> 0;
}

/** Gives a note if the other byte order decodes more words, or as many where the digits had no `0x`. */
function doubtAboutOrder({ words, bare }: Words, registry: Registry): string | undefined {
  const sample = words.slice(0, SAMPLE).filter((word) => swapped(word) !== word);
  const asRead = sample.filter((word) => registry.decode(word));
  const reversed = sample.filter((word) => registry.decode(swapped(word)));
  if (reversed.length === 0 || reversed.length < asRead.length + (bare ? 0 : 1)) return undefined;
  const [word] = reversed;
  const other = `${hexWord(swapped(word))}, "${registry.print(swapped(word))}"`;
  return `the byte order is ambiguous: what was read as ${hexWord(word)} is, reversed, ${other}; give --swap or --no-swap`;
}
