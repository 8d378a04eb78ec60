import { Span } from "@bfsim/linker";
import { readHeaders, type SectionHeader, SectionType } from "./headers.js";
import { readRelocations } from "./relocation-tables.js";
import { RelocationType } from "./relocations.js";
import { isNamed, readSymbols, SectionIndex, type SymbolEntry } from "./symbols.js";

/** What a debugger reads of an ELF file. Addresses are the file's own. */
export interface ElfSections {
  readonly sections: readonly {
    readonly name: string;
    readonly address: bigint;
    readonly isCode: boolean;
    readonly isCompressed: boolean;
    /** A view of the file's bytes. */
    readonly contents: Uint8Array;
  }[];
  /** Those that are defined and named, from both of its tables. */
  readonly symbols: readonly {
    readonly name: string;
    readonly binding: "local" | "global" | "weak";
    /** The low four bits of `st_info`. */
    readonly type: number;
    readonly sectionIndex: number;
    readonly value: bigint;
    readonly size: number;
  }[];
}

export interface SectionOptions {
  readonly file?: string;
  /** For an object: where its sections were put, by index. Its symbols and its DWARF then have those addresses. */
  readonly addresses?: readonly (bigint | undefined)[];
}

/** The contents of a section that is not loaded, with the addresses and offsets that it lacks in an object. */
function relocated({ contents }: SectionHeader, table: SectionHeader, symbols: readonly SymbolEntry[]): Uint8Array {
  const bytes = new Uint8Array(contents.bytes);
  for (const { offset, type, symbolIndex, addend } of readRelocations(table)) {
    const size = type === RelocationType.abs64 ? 8 : type === RelocationType.abs32 ? 4 : 0;
    // This refuses an offset outside the section.
    contents.part(Number(offset), size, "a relocated value");
    const value = BigUint64Array.of((symbols[symbolIndex]?.value ?? 0n) + addend);
    bytes.set(new Uint8Array(value.buffer, 0, size), Number(offset));
  }
  return bytes;
}

export function readElfSections(bytes: Uint8Array, { file = "<elf>", addresses }: SectionOptions = {}): ElfSections {
  const { sections } = readHeaders(new Span(file, bytes));
  const symbols = sections
    .filter(({ type }) => type === SectionType.symtab || type === SectionType.dynsym)
    .flatMap((table) => readSymbols(table, sections))
    .map((symbol) =>
      addresses ? { ...symbol, value: symbol.value + (addresses[symbol.sectionIndex] ?? 0n) } : symbol,
    );
  const tables = new Map(sections.filter(({ type }) => type === SectionType.rela).map((table) => [table.info, table]));
  return {
    sections: sections.map((section, index) => {
      const { name, address, permissions, isCompressed, contents } = section;
      const table = addresses && !permissions && !isCompressed && tables.get(index);
      return {
        name,
        address: addresses?.[index] ?? address,
        isCode: permissions?.includes("x") ?? false,
        isCompressed,
        contents: table ? relocated(section, table, symbols) : contents.bytes,
      };
    }),
    symbols: symbols.filter((symbol) => symbol.sectionIndex !== SectionIndex.undefined && isNamed(symbol)),
  };
}
