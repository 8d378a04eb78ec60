import { type ElfHeaders, isElf, readElf, readElfHeaders } from "@bfsim/elf";
import { InputError } from "@bfsim/state";
import { START_OF_C_LIBRARY } from "../load/image.js";
import type { NamedInput } from "../load/inputs.js";

const PT_DYNAMIC = 2;
const DT_NEEDED = 1n;
const DT_SONAME = 14n;

export interface ElfInput {
  readonly file: string;
  readonly contents: Uint8Array;
}

/** A program that has a C library of its own, which only a Linux process can start. */
export interface Plan {
  readonly kind: "static" | "dynamic" | "library";
  readonly main: ElfInput;
  /** The shared libraries that were given with it. */
  readonly libraries: readonly ElfInput[];
}

function linkedHeaders({ file, contents }: NamedInput): ElfHeaders | undefined {
  const headers = contents instanceof Uint8Array && isElf(contents) ? readElfHeaders(contents, { file }) : undefined;
  return headers?.kind === "object" ? undefined : headers;
}

function hasTag({ segments }: ElfHeaders, tag: bigint): boolean {
  const table = segments.find(({ type }) => type === PT_DYNAMIC)?.contents ?? new Uint8Array(0);
  const words = new BigUint64Array(Uint8Array.from(table.subarray(0, table.length & ~15)).buffer);
  return words.some((word, at) => at % 2 === 0 && word === tag);
}

/** Gives nothing for what is better linked directly. Without a sysroot, that includes all that is dynamic. */
export function planProcess(input: NamedInput, others: readonly NamedInput[], hasSysroot: boolean): Plan | undefined {
  const headers = linkedHeaders(input);
  if (!headers) return undefined;
  const main = input as ElfInput;
  const { file, contents } = main;
  if (!hasTag(headers, DT_NEEDED)) {
    if (headers.entry === 0n || !readElf(contents, { file }).symbols.some(({ name }) => name === START_OF_C_LIBRARY))
      return undefined;
    if (others.length > 0) throw new InputError(`${file} is a whole program, so nothing can be linked to it`);
    return { kind: "static", main, libraries: [] };
  }
  if (!hasSysroot || !others.every((other) => linkedHeaders(other)?.kind === "position-independent")) return undefined;
  const isLibrary = headers.interpreter === undefined || hasTag(headers, DT_SONAME);
  return { kind: isLibrary ? "library" : "dynamic", main, libraries: others as ElfInput[] };
}
