import { readElfModule } from "@bfsim/elf";
import { type Linked, link } from "@bfsim/linker";
import type { LoadedImage } from "@bfsim/linux";
import { InputError } from "@bfsim/state";
import { type Image, wordsOf } from "../load/image.js";

const described = new WeakMap<Uint8Array, { readonly bias: bigint; readonly linked: Linked | undefined }>();

/** A file's symbols and code, at the addresses where it was loaded. */
function describe({ path, bytes, bias }: LoadedImage): Linked | undefined {
  if (described.get(bytes)?.bias !== bias) described.set(bytes, { bias, linked: read(path, bytes, bias) });
  return described.get(bytes)?.linked;
}

function read(file: string, bytes: Uint8Array, origin: bigint): Linked | undefined {
  try {
    const module = readElfModule(bytes, { file });
    const mapped = module.sections.filter(({ isThreadLocal }) => !isThreadLocal);
    const threadLocal = new Set<unknown>(module.sections.filter(({ isThreadLocal }) => isThreadLocal));
    const sections = mapped.map((section) => ({ ...section, relocations: [] }));
    const symbols = module.symbols.filter(({ base }) => !threadLocal.has(base));
    return link([{ ...module, sections, symbols, constructors: [] }], { origin });
  } catch (error) {
    // A file whose section headers cannot be read still runs. It just has no symbols.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The files of a process as one image. The names of the first win over those of the others. */
export function imageOfProcess(kind: Image["kind"], files: readonly LoadedImage[]): Image {
  const parts = files.map(describe);
  const [own] = parts;
  return {
    kind,
    sections: parts.flatMap((part, index) =>
      (part?.segments ?? []).map((segment) => (index === 0 ? segment : { ...segment, name: files[index].path })),
    ),
    symbols: parts.toReversed().flatMap((part) => part?.symbols.toSorted((a, b) => +a.isGlobal - +b.isGlobal) ?? []),
    entry: own?.entry,
    startUp: { threadPointer: undefined, indirections: [], constructors: [] },
    unrelocated: [],
    lineAt: () => undefined,
    instructions: () => wordsOf(own?.code ?? []),
  };
}
