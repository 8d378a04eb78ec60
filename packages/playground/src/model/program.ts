import { AssemblyError, assemble } from "@bfsim/assembler";
import { registryOf } from "@bfsim/core";
import type { Size } from "./example.js";

/** Every checkpoint of a run holds a copy of its memory. */
const LARGEST_BYTES = 1 << 20;

/** A source that assembles, and what the page must show for it. */
export interface Program {
  readonly source: string;
  /** The Z, P and X registers that its instructions name, each with the lane size that it is first named with. */
  readonly registers: ReadonlyMap<string, Size | undefined>;
  readonly usesZa: boolean;
  readonly usesFpmr: boolean;
}

/** Throws an `AssemblyError`. */
export function buildProgram(source: string): Program {
  const registry = registryOf();
  const assembly = assemble(source, registry);
  if (assembly.sections.reduce((sum, { size }) => sum + size, 0) > LARGEST_BYTES) {
    const message = "the playground holds at most 1 MiB of code and data";
    throw new AssemblyError([{ file: "<source>", line: 1, column: 1, message }]);
  }
  const texts = Array.from(new Set(assembly.words), (word) => registry.print(word));
  const registers = new Map<string, Size | undefined>();
  for (const text of texts) {
    const named = /\b(pn|[zvpxwbhsdq])(\d+)(?:\.\d*([bhsdq]))?\b(?: - z(\d+))?/g;
    for (const [, prefix, first, suffix = prefix, last = first] of text.matchAll(named)) {
      const file = prefix.startsWith("p") ? "p" : "xw".includes(prefix) ? "x" : "z";
      const size = /^[bhs]$/.test(suffix) ? (suffix as Size) : undefined;
      for (let offset = 0; offset <= ((Number(last) - Number(first)) & 31); offset++) {
        const register = `${file}${(Number(first) + offset) % 32}`;
        registers.set(register, registers.get(register) ?? size);
      }
    }
  }
  const usesFpmr = assembly.words.some((word) => registry.decode(word)?.instruction.requires.features.includes("fp8"));
  return { source, registers, usesZa: texts.some((text) => /\bza/.test(text)), usesFpmr };
}
