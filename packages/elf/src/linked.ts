import {
  type Constructors,
  constructorsIn,
  type LinkSymbol,
  type Module,
  type Section,
  type Span,
} from "@bfsim/linker";
import { findCode } from "./code.js";
import { type Headers, type ProgramHeader, type SectionHeader, SectionType, SegmentType } from "./headers.js";
import { readRelocations, relativePlaces } from "./relocation-tables.js";
import { RelocationType, relocationOfType } from "./relocations.js";
import { isNamed, readSymbols, SectionIndex, type SymbolEntry, SymbolType, ZERO } from "./symbols.js";

const DT_INIT = 12n;

/** A segment goes by the names of its first and last sections. */
function sectionOf(
  { address, size, contents, permissions }: ProgramHeader,
  headers: readonly SectionHeader[],
): Section {
  const within = headers.filter(
    (header) =>
      header.permissions && header.size > 0 && header.address >= address && header.address < address + BigInt(size),
  );
  const name = [...new Set([within[0]?.name ?? contents.what, within.at(-1)?.name ?? contents.what])].join(" to ");
  return { name, address, size, contents: contents.bytes, permissions, alignment: 0x1_0000n, relocations: [] };
}

/** An executable or a shared library. */
export function readLinked(
  file: Span,
  { kind, entry, sections: headers, segments }: Headers,
  withRelocations: boolean,
): Module {
  const bias = { address: 0n };
  const ofType = (type: number): ProgramHeader[] => segments.filter((segment) => segment.type === type);
  const loaded = ofType(SegmentType.load).map((segment) => sectionOf(segment, headers));
  const threadLocal = ofType(SegmentType.tls)
    .slice(0, withRelocations ? 1 : 0)
    .map((segment): Section => ({ ...sectionOf(segment, headers), alignment: segment.alignment, isThreadLocal: true }));
  const at = (value: bigint, isIndirect = false): LinkSymbol => ({
    name: "",
    binding: "local",
    base: bias,
    value,
    isIndirect,
  });

  function symbolOf({ name, binding, type, sectionIndex, value, size }: SymbolEntry): LinkSymbol {
    // With no symbol, a relocation counts from the start of this file's thread-local data, or else from zero.
    if (sectionIndex === SectionIndex.undefined)
      return { name, binding, base: name ? undefined : (threadLocal[0] ?? ZERO), value: 0n };
    const base =
      sectionIndex === SectionIndex.absolute ? ZERO : type === SymbolType.threadLocal ? (threadLocal[0] ?? bias) : bias;
    // As under a dynamic loader, an object's definition takes the place of a library's.
    return {
      name,
      binding: binding === "local" ? binding : "weak",
      base,
      value,
      size,
      isIndirect: type === SymbolType.indirect,
    };
  }

  const [full, dynamic] = [SectionType.symtab, SectionType.dynsym].map((type) =>
    headers.findIndex((header) => header.type === type),
  );
  const tables = new Map(
    [full, dynamic].filter((index) => index >= 0).map((index) => [index, readSymbols(headers[index], headers)]),
  );
  const entries = tables.get(full) ?? tables.get(dynamic) ?? [];

  function holderOf(place: bigint): [holder: Section, offset: number] {
    const holder = loaded.find(
      ({ address, contents }) => address <= place && place < address + BigInt(contents.length),
    );
    return holder
      ? [holder, Number(place - holder.address)]
      : file.fail("damaged: a relocation patches an address in no segment");
  }

  function relocate(place: bigint, type: number, symbol: LinkSymbol, addend: bigint): void {
    if (type === RelocationType.none) return;
    const [holder, offset] = holderOf(place);
    holder.relocations.push({ ...relocationOfType(type), offset, symbol, addend });
  }

  /** A variable that a dynamic loader would fill from a library. */
  function leaveUncopied(place: bigint, symbol: SymbolEntry): void {
    const holder = loaded.find(({ address, size }) => address <= place && place < address + BigInt(size));
    const name = `R_AARCH64_COPY of ${symbol.name}`;
    holder?.relocations.push({
      name,
      patch: { size: symbol.size },
      offset: Number(place - holder.address),
      symbol: symbolOf(symbol),
      addend: 0n,
    });
  }

  for (const header of headers.filter(({ permissions }) => withRelocations && permissions)) {
    for (const { offset, type, symbolIndex, addend } of readRelocations(header)) {
      if (type === RelocationType.relative || type === RelocationType.none) relocate(offset, type, at(0n), addend);
      else if (type === RelocationType.indirectRelative) relocate(offset, type, at(addend, true), 0n);
      else {
        const symbol = tables.get(header.link)?.[symbolIndex] ?? file.fail(`damaged: ${header.name} names no symbol`);
        if (type === RelocationType.copy) {
          leaveUncopied(offset, symbol);
          continue;
        }
        const isBare = symbolIndex === 0 && !relocationOfType(type).name.includes("TLS");
        relocate(offset, type, isBare ? { ...at(0n), base: ZERO } : symbolOf(symbol), addend);
      }
    }
    if (header.type !== SectionType.relr) continue;
    for (const place of relativePlaces(header)) {
      const [{ contents }, offset] = holderOf(place);
      relocate(
        place,
        RelocationType.relative,
        at(0n),
        contents.subarray(offset, offset + 8).reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
      );
    }
  }
  if (withRelocations && headers.length === 0 && ofType(SegmentType.dynamic).length > 0 && kind !== "executable")
    file.fail("a position-independent file needs its section headers to be relocated");

  const constructors: Constructors[] = headers.flatMap(({ name, type, contents, permissions }) => {
    const usual =
      type === SectionType.initArray ? ".init_array" : type === SectionType.preinitArray ? ".preinit_array" : name;
    return (permissions && constructorsIn(usual, () => contents.bytes)) ?? [];
  });
  for (const { contents } of withRelocations ? ofType(SegmentType.dynamic) : []) {
    const init = contents.entries(16, (tag) => tag).find((tag) => tag.u64(0) === DT_INIT);
    if (init) constructors.push({ priority: -1, addresses: () => [bias.address + init.u64(8)] });
  }

  const isListed = (symbol: SymbolEntry): boolean =>
    isNamed(symbol) &&
    (symbol.sectionIndex === SectionIndex.undefined || headers[symbol.sectionIndex]?.permissions !== undefined) &&
    (withRelocations || symbol.type !== SymbolType.threadLocal);
  const executable = ofType(SegmentType.load).filter(({ permissions }) => permissions.includes("x"));
  return {
    file: file.file,
    platform: "elf",
    placement: kind === "executable" ? "fixed" : { bias },
    sections: [...loaded, ...threadLocal],
    symbols: entries.filter(isListed).map(symbolOf),
    constructors,
    code:
      headers.length > 0
        ? findCode(headers, entries, () => bias)
        : executable.map(({ address, contents }) => ({
            section: contents.what,
            base: bias,
            offset: address,
            bytes: contents.bytes,
          })),
    entry: entry === 0n ? undefined : at(entry),
  };
}
