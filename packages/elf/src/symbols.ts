import { type SectionHeader, SectionType } from "./headers.js";

export const SectionIndex = { undefined: 0, absolute: 0xfff1, common: 0xfff2 };
export const SymbolType = { section: 3, file: 4, threadLocal: 6, indirect: 10 };
/** The base of a symbol whose value is already an address. */
export const ZERO = { address: 0n };
const SYMBOL_BYTES = 24;
/** GNU's unique binding, 10, is that of C++'s inline variables, of which any one copy will do. */
const BINDINGS: Readonly<Record<number, SymbolEntry["binding"]>> = { 0: "local", 2: "weak", 10: "weak" };
const NOT_THE_DEFAULT_VERSION = 0x80;

export interface SymbolEntry {
  readonly name: string;
  readonly binding: "local" | "global" | "weak";
  readonly type: number;
  readonly sectionIndex: number;
  readonly value: bigint;
  readonly size: number;
}

/** Only the default version of a symbol goes by its plain name. */
export function readSymbols(table: SectionHeader, sections: readonly SectionHeader[]): SymbolEntry[] {
  const names = sections[table.link]?.contents ?? table.contents.fail(`damaged: ${table.name} has no string table`);
  const versions =
    table.type === SectionType.dynsym ? sections.find(({ type }) => type === SectionType.versions) : undefined;
  let index = 0;
  return table.contents.entries(SYMBOL_BYTES, (entry) => {
    const sectionIndex = entry.u16(6);
    const isDefined = sectionIndex !== SectionIndex.undefined;
    const isOld = ((versions?.contents.bytes[2 * index++ + 1] ?? 0) & NOT_THE_DEFAULT_VERSION) !== 0;
    const name = names.string(entry.u32(0)).replace(isDefined ? /@@.*/ : /@.*/, "");
    return {
      name: isOld && isDefined ? `${name}@old` : name,
      binding: BINDINGS[entry.bytes[4] >> 4] ?? "global",
      type: entry.bytes[4] & 0xf,
      sectionIndex,
      value: entry.u64(8),
      size: entry.size(16),
    };
  });
}

/** `$x` starts instructions and `$d` data. */
export function mappingOf({ name }: SymbolEntry): string | undefined {
  return /^\$([xd])(?:\.|$)/.exec(name)?.[1];
}

/** Whether people or other files may know it by its name. */
export function isNamed(symbol: SymbolEntry): boolean {
  const { name, type, binding } = symbol;
  if (name === "" || type === SymbolType.section || type === SymbolType.file) return false;
  return (
    binding !== "local" ||
    !(name.startsWith(".L") || mappingOf(symbol) || symbol.sectionIndex === SectionIndex.absolute)
  );
}
