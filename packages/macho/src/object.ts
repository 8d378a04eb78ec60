import { constructorsIn, type LinkSymbol, type Module, type Section, Span } from "@bfsim/linker";
import { readCommands } from "./identify.js";
import { readRelocations } from "./relocations.js";
import { codeOf, type MachOSection, readSections } from "./sections.js";

const Command = { symbols: 0x2, segment: 0x19, dataInCode: 0x29 };
const SYMBOL_BYTES = 16;
const SymbolKind = { undefined: 0x0, absolute: 0x2, inSection: 0xe };
const N_EXT = 0x01;
const N_STAB = 0xe0;
const N_WEAK_REF = 0x40;
const N_WEAK_DEF = 0x80;
const N_SYMBOL_RESOLVER = 0x100;

/** `isNamed` says whether people or other files may know it by its name. A common symbol adds a section to `commons`. */
function readSymbol(
  entry: Span,
  names: Span,
  sections: readonly MachOSection[],
  commons: Section[],
): [symbol: LinkSymbol, isNamed: boolean] {
  const stored = names.string(entry.u32(0));
  // C's names have an underscore before them. Without it they match those of ELF libraries.
  const name = stored.replace(/^_/, "");
  const [type, description, value] = [entry.bytes[4], entry.u16(6), entry.u64(8)];
  const kind = type & 0xe;
  if (type & N_STAB) return [{ name, binding: "local", base: { address: 0n }, value }, false];
  if (kind === SymbolKind.undefined && value === 0n)
    return [{ name, binding: description & N_WEAK_REF ? "weak" : "global", base: undefined, value }, true];
  if (kind === SymbolKind.undefined) {
    const [size, alignment] = [Number(value), 1n << BigInt((description >> 8) & 0xf || 4)];
    const base: Section = {
      name,
      address: 0n,
      size,
      contents: new Uint8Array(0),
      permissions: "rw",
      alignment,
      relocations: [],
    };
    commons.push(base);
    return [{ name, binding: "common", base, value: 0n, size }, true];
  }
  const binding = !(type & N_EXT) ? "local" : description & N_WEAK_DEF ? "weak" : "global";
  if (kind === SymbolKind.absolute) return [{ name, binding, base: { address: 0n }, value }, binding !== "local"];
  if (kind !== SymbolKind.inSection)
    entry.fail(`the symbol ${stored} stands for another file's, which is not supported`);
  const { section, fileAddress, isLoaded } =
    sections[entry.bytes[5] - 1] ?? entry.fail(`damaged: the symbol ${stored} is in no section`);
  const isPrivate = binding === "local" && /^(?:$|L|l[_.A-Z]|ltmp)/.test(stored);
  const isIndirect = (description & N_SYMBOL_RESOLVER) !== 0;
  return [{ name, binding, base: section, value: value - fileAddress, isIndirect }, isLoaded && !isPrivate];
}

/** An arm64 object, to be linked with others by `@bfsim/linker`. Names lose their leading underscore. */
export function readMachOModule(
  bytes: Uint8Array,
  { file: name = "<mach-o>" }: { readonly file?: string } = {},
): Module {
  // Relocations patch the bytes in place.
  const file = new Span(name, Uint8Array.from(bytes));
  const commands = readCommands(file);
  const ofType = (type: number): Span[] => commands.filter((command) => command.u32(0) === type);
  const sections = readSections(file, ofType(Command.segment));
  const loaded = sections.filter(({ isLoaded }) => isLoaded);

  const commons: Section[] = [];
  const table = ofType(Command.symbols)[0]?.part(0, 24, "the symbols' command");
  const names = table && file.part(table.u32(16), table.u32(20), "the symbols' names");
  const entries = names
    ? file
        .part(table.u32(8), SYMBOL_BYTES * table.u32(12), "the symbols")
        .entries(SYMBOL_BYTES, (entry) => readSymbol(entry, names, sections, commons))
    : [];
  const symbols = entries.map(([symbol]) => symbol);
  for (const section of loaded) readRelocations(section, sections, symbols);

  const marks = ofType(Command.dataInCode)[0]?.part(0, 16, "the command for data in code");
  const dataInCode = marks && file.part(marks.u32(8), marks.u32(12), "the list of data in code");
  return {
    file: name,
    platform: "apple",
    placement: "free",
    sections: [...loaded.map(({ section }) => section), ...commons],
    symbols: entries.filter(([, isNamed]) => isNamed).map(([symbol]) => symbol),
    constructors: loaded.flatMap(({ section, holdsConstructors }) =>
      holdsConstructors ? (constructorsIn("__mod_init_func", () => section.contents) ?? []) : [],
    ),
    code: loaded.flatMap((section) => codeOf(section, dataInCode)),
  };
}
