import { AssemblyError, assemble } from "@bfsim/assembler";
import { registryOf } from "@bfsim/core";
import { LaneTypes } from "@bfsim/explain";
import type { LaneFormat } from "@bfsim/state";
import type { Example } from "./example.js";
import { PLAIN_FORMATS, type Size } from "./lanes.js";
import { type Disassembly, disassemble } from "./object-file.js";

/** Every checkpoint of a run holds a copy of its memory. */
const LARGEST_BYTES = 1 << 20;

/** A source that assembles or a function of an object file, and what the page must show for it. */
export interface Program {
  readonly source: string;
  readonly disassembly?: Disassembly;
  /** The Z, P and X registers that its instructions name, each with the type that it is first used as. */
  readonly registers: ReadonlyMap<string, LaneFormat | undefined>;
  readonly usesZa: boolean;
  readonly usesFpmr: boolean;
  /** Whether it has instructions of streaming mode or of ZA, and no SMSTART of its own. */
  readonly needsStreaming: boolean;
}

/** Throws an `AssemblyError`. */
export function buildProgram({ source, object }: Pick<Example, "source" | "object">): Program {
  if (object) {
    const disassembly = disassemble(object);
    return { source, disassembly, ...survey(disassembly.functions.get(object.entry) ?? []) };
  }
  const registry = registryOf();
  const assembly = assemble(source, registry);
  if (assembly.sections.reduce((sum, { size }) => sum + size, 0) > LARGEST_BYTES) {
    const message = "the playground holds at most 1 MiB of code and data";
    throw new AssemblyError([{ file: "<source>", line: 1, column: 1, message }]);
  }
  return { source, ...survey(assembly.words) };
}

function survey(all: Iterable<number>): Omit<Program, "source"> {
  const registry = registryOf();
  const words = [...new Set(all)];
  const texts = words.map((word) => registry.print(word));
  const types = new LaneTypes(registry);
  const firstFormats: Record<string, LaneFormat | undefined> = {};
  for (const word of words) {
    types.note(word);
    for (const register in types.formats) firstFormats[register] ??= types.formats[register];
  }
  const registers = new Map<string, LaneFormat | undefined>();
  for (const text of texts) {
    const named = /\b(pn|[zvpxwbhsdq])(\d+)(?:\.\d*([bhsdq]))?\b(?: - z(\d+))?/g;
    for (const [, prefix, first, suffix = prefix, last = first] of text.matchAll(named)) {
      const file = prefix.startsWith("p") ? "p" : "xw".includes(prefix) ? "x" : "z";
      const plain = /^[bhsd]$/.test(suffix) ? PLAIN_FORMATS[suffix as Size] : undefined;
      for (let offset = 0; offset <= ((Number(last) - Number(first)) & 31); offset++) {
        const register = `${file}${(Number(first) + offset) % 32}`;
        registers.set(register, firstFormats[register] ?? registers.get(register) ?? plain);
      }
    }
  }
  const requirements = words.flatMap((word) => registry.decode(word)?.instruction.requires ?? []);
  return {
    registers,
    usesZa: texts.some((text) => /\bza/.test(text)),
    usesFpmr: requirements.some(({ features }) => /fp8|f8f/.test(features.join())),
    needsStreaming:
      requirements.some(({ mode }) => !mode.nonStreaming || mode.za) &&
      !texts.some((text) => text.startsWith("smstart")),
  };
}
