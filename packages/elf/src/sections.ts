import { Span } from "@bfsim/linker";
import { readHeaders, SectionType } from "./headers.js";
import { isNamed, readSymbols, SectionIndex } from "./symbols.js";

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
    /** The low half of `st_info`. */
    readonly type: number;
    readonly sectionIndex: number;
    readonly value: bigint;
    readonly size: number;
  }[];
}

export function readElfSections(bytes: Uint8Array, { file = "<elf>" }: { readonly file?: string } = {}): ElfSections {
  const { sections } = readHeaders(new Span(file, bytes));
  return {
    sections: sections.map(({ name, address, permissions, isCompressed, contents }) => ({
      name,
      address,
      isCode: permissions?.includes("x") ?? false,
      isCompressed,
      contents: contents.bytes,
    })),
    symbols: sections
      .filter(({ type }) => type === SectionType.symtab || type === SectionType.dynsym)
      .flatMap((table) => readSymbols(table, sections))
      .filter((symbol) => symbol.sectionIndex !== SectionIndex.undefined && isNamed(symbol)),
  };
}
