import type { SourceHost } from "@bfsim/assembler";
import { type Archive, type Library, type Linked, link, type Module, type Segment } from "@bfsim/linker";
import type { Registry } from "@bfsim/registry";
import { InputError } from "@bfsim/state";
import type { Imports } from "../supplied/imports.js";
import { replacesCLibrary } from "../supplied/index.js";
import { type NamedInput, readBinary } from "./inputs.js";
import { Source } from "./source.js";

/** A program before it is loaded, whatever it was made from. */
export interface Image extends Pick<Linked, "symbols" | "entry" | "startUp" | "unrelocated"> {
  /** An `executable` has `_start`. A `snippet` is source without it, and a `library` any other file without it. */
  readonly kind: "executable" | "snippet" | "library";
  readonly sections: readonly Segment[];
  readonly modules?: Linked["modules"];
  /** Where a snippet's code ends. */
  readonly end?: bigint;
  lineAt(address: bigint): { readonly file: string; readonly line: number } | undefined;
  instructions(): Iterable<readonly [address: bigint, word: number]>;
}

export interface ImageOptions extends SourceHost {
  readonly registry: Registry;
  readonly origin: bigint;
  readonly imports: Imports;
}

export const START_OF_C_LIBRARY = "__libc_start_main";

export function* wordsOf(code: Linked["code"]): Iterable<readonly [address: bigint, word: number]> {
  for (const { address, words } of code) {
    for (const [index, word] of words.entries()) yield [address + BigInt(4 * index), word];
  }
}

/** A page boundary that leaves unmapped bytes after an address. */
const pageAfter = (address: bigint): bigint => (address + 0x1100n) & ~0xfffn;

function asLibrary(archive: Archive): Library {
  if (!archive.defines(START_OF_C_LIBRARY)) return archive;
  return { moduleDefining: (name) => (replacesCLibrary(name) ? undefined : archive.moduleDefining(name)) };
}

function checkLinkable({ file, placement, symbols }: Module): void {
  if (placement === "fixed") throw new InputError(`${file} is an executable, which cannot be linked to another file`);
  if (placement !== "free" && symbols.some(({ name, base }) => base && name === START_OF_C_LIBRARY))
    throw new InputError(`${file} holds a C library that only its own loader can start; link libc.a instead`);
}

/** Adds what assembled sources need before they run. */
function withSources(startUp: Linked["startUp"], sources: readonly Source[]): Linked["startUp"] {
  let { threadPointer } = startUp;
  for (const { file, assembly } of sources) {
    if (assembly.threadPointer === undefined) continue;
    if (threadPointer !== undefined)
      throw new InputError(`${file} has thread-local variables, and so has another file; compile it to an object`);
    threadPointer = assembly.threadPointer;
  }
  const indirections = [...startUp.indirections, ...sources.flatMap(({ assembly }) => assembly.indirectFunctions)];
  return { ...startUp, threadPointer, indirections };
}

/** Links all of `main`, even if it is an archive, with other files. Other archives give only what is needed. */
export function linkImage(
  main: NamedInput,
  others: readonly NamedInput[],
  { registry, origin, imports, include, warn }: ImageOptions,
): Image {
  const inputs = [main, ...others];
  const modules: Module[] = [];
  const libraries: Library[] = [];
  const sources: Source[] = [];
  let next = origin;
  for (const [index, { file, contents }] of inputs.entries()) {
    if (typeof contents === "string") {
      if (contents.startsWith("/* GNU ld script"))
        throw new InputError(`${file} is a script for the GNU linker; give the libraries that it names`);
      const source = new Source(contents, {
        file,
        registry,
        origin: next,
        external: imports.resolve,
        include,
        warn,
        isAlone: inputs.length === 1,
      });
      sources.push(source);
      modules.push(source.module);
      next = pageAfter(source.end);
      continue;
    }
    const binary = readBinary(file, contents);
    if (!("modules" in binary)) {
      if (index > 0) checkLinkable(binary);
      modules.push(binary);
      // What is linked to an executable goes after it.
      if (binary.placement === "fixed")
        for (const { address, size } of binary.sections)
          if (address + BigInt(size) >= next) next = pageAfter(address + BigInt(size));
    } else if (index > 0) libraries.push(asLibrary(binary));
    else modules.push(...binary.modules());
  }

  const linked = link(modules, { origin: next, libraries, external: imports.resolve });
  const isSource = typeof main.contents === "string";
  const own = isSource ? sources[0].assembly : undefined;
  const start =
    linked.entry ??
    (isSource || modules[0]?.placement === "free"
      ? linked.symbols.find(({ name }) => name === "_start")?.address
      : undefined);
  const sourceSections = sources.flatMap(({ file, assembly }) =>
    assembly.sections.map((section) =>
      assembly === own ? section : { ...section, name: `${section.name} of ${file}` },
    ),
  );
  return {
    ...linked,
    kind: start !== undefined ? "executable" : isSource ? "snippet" : "library",
    sections: [...sourceSections, ...linked.segments],
    // Global symbols come last, so that they win over others of the same name or address.
    symbols: linked.symbols.toSorted((a, b) => +a.isGlobal - +b.isGlobal),
    entry: start ?? own?.start,
    end: own?.end,
    startUp: withSources(linked.startUp, sources),
    lineAt(address) {
      for (const { file, assembly } of sources) {
        const line = assembly.lineAt(address);
        if (line) return { file, line };
      }
      return undefined;
    },
    *instructions() {
      for (const source of sources) yield* source.instructions();
      yield* wordsOf(linked.code);
    },
  };
}
