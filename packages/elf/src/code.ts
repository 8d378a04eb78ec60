import type { Base, CodeRun } from "@bfsim/linker";
import type { SectionHeader } from "./headers.js";
import { mappingOf, type SymbolEntry } from "./symbols.js";

/** The executable sections without the data in them. `baseOf` gives what a section's own address counts from. */
export function findCode(
  sections: readonly SectionHeader[],
  symbols: readonly SymbolEntry[],
  baseOf: (index: number) => Base,
): CodeRun[] {
  const marks = sections.map((): SymbolEntry[] => []);
  for (const symbol of symbols) if (mappingOf(symbol)) marks[symbol.sectionIndex]?.push(symbol);
  return sections.flatMap(({ name, address, permissions, contents: { bytes } }, index) => {
    if (!permissions?.includes("x")) return [];
    const starts = marks[index]
      .map((mark) => ({ offset: Number(mark.value - address), isCode: mappingOf(mark) === "x" }))
      .filter(({ offset }) => offset >= 0)
      .sort((a, b) => a.offset - b.offset);
    return [{ offset: 0, isCode: true }, ...starts].flatMap(({ offset, isCode }, at) => {
      const run = bytes.subarray(offset, starts[at]?.offset);
      return isCode && run.length >= 4
        ? [{ section: name, base: baseOf(index), offset: address + BigInt(offset), bytes: run }]
        : [];
    });
  });
}
