import type { ElfSections } from "@bfsim/elf";
import { byStart, lastIndexUpTo, type Range } from "./search.js";

const SymbolType = { none: 0, function: 2, indirect: 10 };

type ElfSymbol = ElfSections["symbols"][number];

export interface NamedRange extends Range {
  /** All that start here, with the best known first. */
  readonly symbols: string[];
}

/** Of `__libc_malloc` and `malloc`, or `index` and `strchr`, people know the second. */
function obscurity({ name, binding }: ElfSymbol): number {
  const underscores = /^_*/.exec(name)?.[0].length ?? 0;
  return 4 * underscores + (name.includes("@") ? 16 : 0) + ["global", "weak", "local"].indexOf(binding);
}

/** The addresses that a stretch of code forms with ADRP and ADD. */
function* addressesFormed(code: Uint8Array, start: number): Iterable<number> {
  const view = new DataView(code.buffer, code.byteOffset, code.length);
  const pages: number[] = [];
  for (let at = 0; at + 4 <= code.length; at += 4) {
    const word = view.getInt32(at, true);
    if ((word & 0x9f00_0000) >>> 0 === 0x9000_0000)
      pages[word & 31] = 4096 * (Math.floor((start + at) / 4096) + ((((word << 8) >> 13) << 2) | ((word >> 29) & 3)));
    else if (word >>> 22 === 0x244) yield pages[(word >> 5) & 31] + ((word >> 10) & 0xfff);
  }
}

/**
 * The functions of a file, in order. `extentAt` tells where the call frame information has one. Assembly often gives
 * a symbol no type or size: it then reaches to the next, and a local label counts only where no function is.
 */
export function findFunctions(
  { sections, symbols }: ElfSections,
  extentAt: (address: number) => Range | undefined,
): NamedRange[] {
  const inCode = symbols
    .filter(({ sectionIndex, type }) => sections[sectionIndex]?.isCode && Object.values(SymbolType).includes(type))
    .map((symbol) => ({ symbol, start: Number(symbol.value), rank: obscurity(symbol) }))
    .sort((a, b) => a.start - b.start || a.rank - b.rank);
  const functions: { start: number; end: number; symbols: string[]; isLabel: boolean }[] = [];
  for (const { symbol, start } of inCode) {
    if (symbol.type === SymbolType.indirect) continue;
    const last = functions.at(-1);
    const isLabel = symbol.type === SymbolType.none && symbol.binding === "local";
    if (last?.start === start) {
      if (!last.symbols.includes(symbol.name)) last.symbols.push(symbol.name);
      if (symbol.size > 0) last.end = start + symbol.size;
      last.isLabel &&= isLabel;
    } else if (!(isLabel && last && !last.isLabel && start < last.end)) {
      const { address, contents } = sections[symbol.sectionIndex];
      const end = symbol.size > 0 ? start + symbol.size : (extentAt(start)?.end ?? Number(address) + contents.length);
      if (last && last.end > start) last.end = start;
      functions.push({ start, end, symbols: [symbol.name], isLabel });
    }
  }

  // A stripped C library names only the resolver of `memcpy` and its kin. The versions that it picks from get its name.
  for (const { symbol, start } of inCode) {
    if (symbol.type !== SymbolType.indirect) continue;
    const { address, contents } = sections[symbol.sectionIndex];
    const offset = start - Number(address);
    for (const target of addressesFormed(contents.subarray(offset, offset + symbol.size), start)) {
      const extent = extentAt(target);
      if (extent?.start !== target || functions[lastIndexUpTo(functions, target)]?.end > target) continue;
      functions.push({ start: target, end: extent.end, symbols: [symbol.name], isLabel: false });
      functions.sort(byStart);
    }
  }
  return functions;
}
