import {
  type Constructors,
  constructorsIn,
  type LinkSymbol,
  type Module,
  type Section,
  type Span,
} from "@bfsim/linker";
import { findCode } from "./code.js";
import { type SectionHeader, SectionType } from "./headers.js";
import { readRelocations } from "./relocation-tables.js";
import { relocationOfType } from "./relocations.js";
import { isNamed, readSymbols, SectionIndex, type SymbolEntry, SymbolType, ZERO } from "./symbols.js";

const GRP_COMDAT = 1;

/** Arrays of constructors, and sections with the name of a C variable, are found by the symbols at their bounds. */
function tableOf(name: string): Section["table"] {
  const [, array, priority = 65536] = /^(\.(?:preinit|init|fini)_array)(?:\.(\d+))?$/.exec(name) ?? [];
  if (array) return { name: array, priority: Number(priority) };
  return /^[a-z_]\w*$/i.test(name) ? { name, priority: 0 } : undefined;
}

function sectionOf({
  name,
  size,
  contents,
  permissions,
  alignment,
  isThreadLocal,
}: SectionHeader): Section | undefined {
  const table = isThreadLocal ? undefined : tableOf(name);
  return (
    permissions && {
      name,
      address: 0n,
      size,
      contents: contents.bytes,
      permissions,
      alignment,
      relocations: [],
      isThreadLocal,
      table,
    }
  );
}

/** The name of the COMDAT group that each section is in. */
function groupsOf(headers: readonly SectionHeader[], entries: readonly SymbolEntry[]): Map<number, string> {
  const groups = new Map<number, string>();
  for (const { type, info, contents } of headers) {
    if (type !== SectionType.group) continue;
    const [flags, ...members] = contents.entries(4, (entry) => entry.u32(0));
    const signature = entries[info] ?? contents.fail("damaged: a group of sections has no name");
    if (flags & GRP_COMDAT)
      for (const member of members) groups.set(member, signature.name || headers[signature.sectionIndex]?.name);
  }
  return groups;
}

/** A relocatable object. */
export function readObject(file: Span, given: readonly SectionHeader[], withRelocations: boolean): Module {
  // In an object, a symbol's value counts from the start of its section, whatever address that claims.
  const headers = given.map((header) => ({ ...header, address: 0n }));
  const sections = headers.map(sectionOf);
  const table = headers.find(({ type }) => type === SectionType.symtab);
  const entries = table ? readSymbols(table, headers) : [];
  const groups = groupsOf(headers, entries);
  const commons: Section[] = [];

  const symbols = entries.map(({ name, binding, type, sectionIndex, value, size }): LinkSymbol => {
    if (sectionIndex === SectionIndex.undefined) return { name, binding, base: name ? undefined : ZERO, value: 0n };
    if (sectionIndex === SectionIndex.absolute) return { name, binding, base: ZERO, value };
    if (sectionIndex === SectionIndex.common) {
      const isThreadLocal = type === SymbolType.threadLocal;
      const contents = new Uint8Array(0);
      const base: Section = {
        name,
        address: 0n,
        size,
        contents,
        permissions: "rw",
        alignment: value,
        relocations: [],
        isThreadLocal,
      };
      commons.push(base);
      return { name, binding: "common", base, value: 0n, size };
    }
    if (sectionIndex >= headers.length) file.fail(`damaged: the symbol ${name} is in no section`);
    return {
      name,
      // Every copy of a group is kept, and the symbols of the first stand for all.
      binding: binding === "global" && groups.has(sectionIndex) ? "weak" : binding,
      base: sections[sectionIndex] ?? ZERO,
      value,
      isIndirect: type === SymbolType.indirect,
    };
  });

  if (withRelocations) {
    if (entries.some(({ name }) => name === "__gnu_lto_slim"))
      file.fail(`this object holds only GCC's intermediate code; build without "-flto"`);
    for (const header of headers) {
      if (header.permissions && header.isCompressed) file.fail(`damaged: ${header.name} is both loaded and compressed`);
      const patched = sections[header.info];
      if (!patched) continue;
      for (const { offset, type, symbolIndex, addend } of readRelocations(header)) {
        const symbol = symbols[symbolIndex] ?? file.fail(`damaged: ${header.name} names no symbol`);
        patched.relocations.push({ ...relocationOfType(type), offset: Number(offset), symbol, addend });
      }
    }
  }

  const constructors = headers.flatMap(({ name, type, contents, permissions }, index): Constructors[] => {
    const table =
      constructorsIn(name, () => contents.bytes) ??
      (type === SectionType.initArray ? constructorsIn(".init_array", () => contents.bytes) : undefined);
    return table && permissions ? [{ ...table, group: groups.get(index) }] : [];
  });
  const isLoaded = ({ sectionIndex }: SymbolEntry): boolean =>
    !headers[sectionIndex] || sectionIndex === SectionIndex.undefined || sections[sectionIndex] !== undefined;
  return {
    file: file.file,
    platform: "elf",
    placement: "free",
    sections: [...sections.filter((section) => section !== undefined), ...commons],
    symbols: symbols.filter((_, index) => isNamed(entries[index]) && isLoaded(entries[index])),
    constructors,
    elf: { bytes: file.bytes, sections },
    code: findCode(headers, entries, (index) => sections[index] ?? ZERO),
  };
}
