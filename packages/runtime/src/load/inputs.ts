import { readElfModule } from "@bfsim/elf";
import { type Archive, isArchive, type Module, readArchive, Span } from "@bfsim/linker";
import { arm64Slice, isMachO, readMachOModule } from "@bfsim/macho";
import { InputError } from "@bfsim/state";

/** Assembly text, or the bytes of a file. */
export type Contents = string | Uint8Array;

/** With `file`, messages can name it. */
export type LinkInput = Contents | { readonly file: string; readonly contents: Contents };

export interface NamedInput {
  readonly file: string;
  readonly contents: Contents;
}

export function nameInputs(inputs: readonly LinkInput[]): NamedInput[] {
  if (!Array.isArray(inputs)) throw new InputError('"link" takes an array of files');
  return inputs.map((input, index) => {
    const isBare = typeof input !== "object" || input === null || ArrayBuffer.isView(input);
    return isBare ? { file: `<link ${index + 1}>`, contents: input as Contents } : input;
  });
}

function readModule({ file, bytes }: Span): Module {
  return isMachO(bytes) ? readMachOModule(bytes, { file }) : readElfModule(bytes, { file });
}

/** Tells the format from the first bytes. */
export function readBinary(file: string, contents: Uint8Array): Module | Archive {
  if (!ArrayBuffer.isView(contents))
    throw new InputError(`${file}: expected assembly text in a string, or the bytes of a file in a Uint8Array`);
  const bytes = new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  const span = new Span(file, arm64Slice(bytes, { file }));
  return isArchive(span) ? readArchive(span, readModule) : readModule(span);
}
