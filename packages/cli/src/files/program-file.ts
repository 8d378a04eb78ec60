import { isElf } from "@bfsim/elf";
import { InputError } from "@bfsim/state";
import { SourceError } from "../errors.js";
import type { Source } from "./source.js";
import { decodeText } from "./text.js";

export interface ProgramFile {
  readonly name: string;
  /** Assembly text, or the bytes of an object or executable. */
  readonly contents: string | Uint8Array;
}

/** Archives, Mach-O, PE and bitcode. They are kept as bytes, so that the loader can read them or name their format. */
const OTHER_BINARY = /^(!<arch>\n|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe|MZ\x90|BC\xc0\xde)/;
const UNDECODED_STRING = /^[^"/\n]*\.(?:ascii|asciz|string)\s+(?:"[^"\n]*"\s*(?:,\s*)?)*"[^"\n]*\ufffd/im;

export function isObjectFile(bytes: Buffer): boolean {
  return isElf(bytes) || OTHER_BINARY.test(bytes.toString("latin1", 0, 8));
}

export async function readProgram(source: Source): Promise<ProgramFile> {
  const { name } = source;
  const bytes = await source.bytes();
  return { name, contents: isObjectFile(bytes) ? bytes : checkStrings(decodeText(bytes, name), name) };
}

export async function readAssembly(source: Source): Promise<string> {
  const { contents } = await readProgram(source);
  if (typeof contents === "string") return contents;
  throw new InputError(`${source.name} is an object file, not assembly text`);
}

/** A legacy encoding does no harm in comments, but would change the bytes of a string. */
function checkStrings(text: string, name: string): string {
  const found = text.includes("\ufffd") ? UNDECODED_STRING.exec(text) : null;
  if (!found) return text;
  const lines = text.slice(0, found.index + found[0].length).split("\n");
  const message = "this string is not UTF-8; save the file as UTF-8, or write the byte as an escape such as \\xe9";
  throw new SourceError(name, [{ line: lines.length, column: lines[lines.length - 1].length, message }]);
}
