import type { SectionHeader } from "./headers.js";

export const SectionIndex = { undefined: 0, absolute: 0xfff1, common: 0xfff2 };
const SYMBOL_BYTES = 24;
const BINDINGS = ["local", "global", "weak"] as const;
/** STT_NOTYPE, STT_OBJECT and STT_FUNC. */
const LAST_NAMING_TYPE = 2;

export interface SymbolEntry {
  readonly name: string;
  readonly binding: (typeof BINDINGS)[number];
  /** False for the symbols of files, sections and thread-local data. */
  readonly namesAddress: boolean;
  readonly sectionIndex: number;
  /** As the file says, until the layout makes it an address. */
  value: bigint;
  readonly size: number;
}

export function readSymbols(table: SectionHeader, sections: readonly SectionHeader[]): SymbolEntry[] {
  const names = sections[table.link]?.contents ?? table.contents.fail(`damaged: ${table.name} has no string table`);
  return table.contents.entries(SYMBOL_BYTES, (entry) => ({
    name: names.string(entry.u32(0)),
    binding: BINDINGS[entry.bytes[4] >> 4] ?? "global",
    namesAddress: (entry.bytes[4] & 0xf) <= LAST_NAMING_TYPE,
    sectionIndex: entry.u16(6),
    value: entry.u64(8),
    size: entry.size(16),
  }));
}

/** `$x` starts instructions and `$d` data. */
export function mappingOf({ name }: SymbolEntry): string | undefined {
  return /^\$([xd])(?:\.|$)/.exec(name)?.[1];
}
