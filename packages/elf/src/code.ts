import type { Headers } from "./headers.js";
import { mappingOf, type SymbolEntry } from "./symbols.js";

/** Instructions that lie one after another. */
export interface Code {
  readonly section: string;
  readonly address: bigint;
  readonly words: Uint32Array;
}

function run(section: string, address: bigint, bytes: Uint8Array): Code {
  const words = new Uint32Array(bytes.length >> 2);
  new Uint8Array(words.buffer).set(bytes.subarray(0, words.byteLength));
  return { section, address, words };
}

/** The executable sections without the data in them, or the executable segments if there are no sections. */
export function findCode({ sections, segments }: Headers, symbols: readonly SymbolEntry[], bias: bigint): Code[] {
  if (sections.length === 0) {
    const executable = segments.filter(({ permissions }) => permissions.includes("x"));
    return executable.map(({ address, contents }) => run(contents.what, address + bias, contents.bytes));
  }
  const marks = sections.map((): SymbolEntry[] => []);
  for (const symbol of symbols) if (mappingOf(symbol)) marks[symbol.sectionIndex]?.push(symbol);
  return sections.flatMap(({ name, address, permissions, contents: { bytes } }, index) => {
    if (!permissions?.includes("x")) return [];
    const starts = marks[index]
      .map((mark) => ({ offset: Number(mark.value - address), isCode: mappingOf(mark) === "x" }))
      .filter(({ offset }) => offset >= 0)
      .sort((a, b) => a.offset - b.offset);
    return [{ offset: 0, isCode: true }, ...starts]
      .flatMap(({ offset, isCode }, at) =>
        isCode ? [run(name, address + BigInt(offset), bytes.subarray(offset, starts[at]?.offset))] : [],
      )
      .filter(({ words }) => words.length > 0);
  });
}
