import { MEMORY_LIMIT, type Permissions } from "@bfsim/state";
import type { Span } from "./file.js";
import { type Headers, SectionType, SegmentType } from "./headers.js";
import { readSymbols, SectionIndex, type SymbolEntry } from "./symbols.js";

/** Unmapped bytes between an object's sections: the longest vector, so that running past the end of one faults. */
const GAP = 256n;
const LARGEST_ALIGNMENT = 2n ** 24n;

/** Ready for `Memory.map`. */
export interface Segment {
  readonly name: string;
  readonly address: bigint;
  readonly size: number;
  /** Bytes past these are zero. */
  readonly contents: Uint8Array;
  readonly permissions: Permissions;
}

export interface Layout {
  readonly segments: readonly Segment[];
  /** What was added to the addresses of a position-independent executable. */
  readonly bias: bigint;
  /** A free address after all of an object. */
  readonly end: bigint;
  /** The entries of the symbol table with this section index, whose values are now addresses. */
  symbolsOf(index: number): readonly SymbolEntry[];
}

/** Gives each section and symbol its address. */
export function layOut({ kind, sections, segments: programHeaders }: Headers, origin: bigint, file: Span): Layout {
  const bias = kind === "position-independent" ? origin : 0n;
  const segments: Segment[] = [];
  let total = 0;
  const add = (segment: Segment): void => {
    total += segment.size;
    if (total > MEMORY_LIMIT) file.fail(`${segment.name} would take memory past the limit of 1 GiB`);
    if (segment.contents.length > segment.size) file.fail(`damaged: ${segment.name} is smaller than its contents`);
    if (segment.size > 0) segments.push(segment);
  };
  let end = origin;
  const place = (segment: Omit<Segment, "address">, alignment: bigint): bigint => {
    if (alignment > LARGEST_ALIGNMENT || (alignment & (alignment - 1n)) !== 0n)
      file.fail(`damaged: ${segment.name} has an alignment of ${alignment}`);
    const mask = (alignment || 1n) - 1n;
    const address = (end + mask) & ~mask;
    add({ ...segment, address });
    if (segment.size > 0) end = (address + BigInt(segment.size) + GAP + 15n) & ~15n;
    return address;
  };

  if (kind === "object") {
    // Code goes first and zeros last, so that short references to constants stay in range.
    const rank = ({ permissions, type }: Headers["sections"][number]): number =>
      permissions?.includes("x") ? 0 : type === SectionType.nobits ? 2 : 1;
    for (const section of sections.toSorted((a, b) => rank(a) - rank(b))) {
      const { name, size, contents, permissions, alignment } = section;
      if (permissions) section.address = place({ name, size, contents: contents.bytes, permissions }, alignment);
    }
  } else {
    for (const section of sections) section.address += bias;
    for (const { type, address, size, contents, permissions } of programHeaders) {
      if (type !== SegmentType.load) continue;
      const within = sections.filter(
        (s) => s.permissions && s.size > 0 && s.address >= address + bias && s.address < address + bias + BigInt(size),
      );
      const names = new Set([within[0]?.name ?? contents.what, within.at(-1)?.name ?? contents.what]);
      add({ name: [...names].join(" to "), address: address + bias, size, contents: contents.bytes, permissions });
    }
  }

  const tables = sections.map((table) =>
    table.type === SectionType.symtab || table.type === SectionType.dynsym ? readSymbols(table, sections) : [],
  );
  for (const symbol of tables.flat()) {
    const { name, sectionIndex, size, value } = symbol;
    if (sectionIndex === SectionIndex.undefined || sectionIndex === SectionIndex.absolute) continue;
    if (kind !== "object") symbol.value += bias;
    else if (sectionIndex === SectionIndex.common)
      symbol.value = place({ name, size, contents: new Uint8Array(0), permissions: "rw" }, value);
    else symbol.value += (sections[sectionIndex] ?? file.fail(`damaged: the symbol ${name} is in no section`)).address;
  }
  return { segments, bias, end, symbolsOf: (index) => tables[index] ?? [] };
}
