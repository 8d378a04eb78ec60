import { assemble, type Section } from "@bfsim/assembler";
import { linkElf } from "@bfsim/elf";
import type { Registry } from "@bfsim/registry";
import type { Imports } from "./imports.js";

/** A program before it is loaded, whatever it was made from. */
export interface Image {
  /** An `executable` has `_start`. A `snippet` is source without it, and a `library` an ELF file without it. */
  readonly kind: "executable" | "snippet" | "library";
  readonly sections: readonly Section[];
  /** Global symbols come last, so that they win over others of the same name or address. */
  readonly symbols: readonly (readonly [name: string, address: bigint])[];
  readonly entry: bigint | undefined;
  /** Where a snippet's code ends. */
  readonly end?: bigint;
  lineAt?(address: bigint): number | undefined;
  instructions(): Iterable<readonly [address: bigint, word: number]>;
}

export function imageOfSource(
  source: string,
  registry: Registry,
  file: string,
  origin: bigint,
  imports: Imports,
): Image {
  const { sections, symbols, start, end, lineAt } = assemble(source, registry, {
    file,
    origin,
    external: imports.resolve,
  });
  const isSnippet = !symbols.has("_start");
  return {
    kind: isSnippet ? "snippet" : "executable",
    sections,
    symbols: [...symbols],
    entry: symbols.get("_start") ?? start,
    end,
    lineAt,
    *instructions() {
      for (const { address, contents, permissions } of sections) {
        if (!permissions.includes("x")) continue;
        const view = new DataView(contents.buffer, contents.byteOffset, contents.length);
        for (let offset = 0; offset + 4 <= contents.length; offset += 4) {
          const at = address + BigInt(offset);
          if (lineAt(at)) yield [at, view.getUint32(offset, true)];
        }
      }
    },
  };
}

export function imageOfElf(bytes: Uint8Array, file: string, origin: bigint, imports: Imports): Image {
  const { segments, symbols, entry, code } = linkElf(bytes, { file, origin, external: imports.resolve });
  return {
    kind: entry === undefined ? "library" : "executable",
    sections: segments,
    symbols: symbols.toSorted((a, b) => +a.isGlobal - +b.isGlobal).map(({ name, address }) => [name, address]),
    entry,
    *instructions() {
      for (const { address, words } of code) {
        for (const [index, word] of words.entries()) yield [address + BigInt(4 * index), word];
      }
    },
  };
}
