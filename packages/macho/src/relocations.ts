import { type Formula, type LinkSymbol, type Patch, patches, Span } from "@bfsim/linker";
import type { MachOSection } from "./sections.js";

const { adrp, branch, data, offset12 } = patches;

/** In the order of their numbers, without the prefix `ARM64_RELOC_`. */
const NAMES = [
  "UNSIGNED",
  "SUBTRACTOR",
  "BRANCH26",
  "PAGE21",
  "PAGEOFF12",
  "GOT_LOAD_PAGE21",
  "GOT_LOAD_PAGEOFF12",
  "POINTER_TO_GOT",
  "TLVP_LOAD_PAGE21",
  "TLVP_LOAD_PAGEOFF12",
  "ADDEND",
  "AUTHENTICATED_POINTER",
];

const absolute: Formula = ({ target }) => target;
const gotEntry: Formula = ({ slot, target }) => slot(target);

/** One relocation serves ADD and every load and store, so the instruction says what its offset counts. */
function scaleOf(word: bigint): bigint {
  const isLoadOrStore = (word & 0x3b00_0000n) === 0x3900_0000n;
  const isQuadword = (word & 0xc480_0000n) === 0x0480_0000n;
  return !isLoadOrStore ? 1n : isQuadword ? 16n : 1n << (word >> 30n);
}

function pageOffset(formula: Formula): Patch {
  return {
    size: 4,
    apply: (word, operands) => offset12(scaleOf(word), () => formula(operands) & 0xfffn).apply?.(word, operands),
  };
}

function patchOf(name: string, size: number, isRelative: boolean): Patch {
  switch (name) {
    case "UNSIGNED":
      return data(size, absolute);
    case "BRANCH26":
      return branch(26);
    case "PAGE21":
      return adrp(absolute);
    case "PAGEOFF12":
      return pageOffset(absolute);
    case "GOT_LOAD_PAGE21":
    case "TLVP_LOAD_PAGE21":
      return adrp(gotEntry);
    case "GOT_LOAD_PAGEOFF12":
    case "TLVP_LOAD_PAGEOFF12":
      return pageOffset(gotEntry);
    case "POINTER_TO_GOT":
      return data(size, (operands) => gotEntry(operands) - (isRelative ? operands.place : 0n));
    default:
      return { size };
  }
}

/** Adds its relocations to a section. An ADDEND or a SUBTRACTOR belongs to the entry that follows it. */
export function readRelocations(
  { section, relocations }: MachOSection,
  sections: readonly MachOSection[],
  symbols: readonly LinkSymbol[],
): void {
  const contents = new Span(relocations.file, section.contents, section.name);
  let addend = 0n;
  let minus: LinkSymbol | undefined;

  /** A relocation against a section stores an address as the file has it, so the section's own is subtracted. */
  function symbolOf(index: number, isExternal: boolean): LinkSymbol {
    const own = sections[index - 1];
    const symbol = isExternal
      ? symbols[index]
      : own && { name: "", binding: "local" as const, base: own.section, value: -own.fileAddress };
    return symbol ?? relocations.fail(`damaged: a relocation of ${section.name} names no symbol`);
  }

  for (const [offset, fields] of relocations.entries(8, (entry) => [entry.u32(0), entry.u32(4)])) {
    const [index, size, type] = [fields & 0xff_ffff, 1 << ((fields >> 25) & 3), fields >>> 28];
    const name = NAMES[type] ?? `${type}`;
    if (name === "ADDEND") {
      addend = BigInt.asIntN(24, BigInt(index));
      continue;
    }
    const symbol = symbolOf(index, (fields & (1 << 27)) !== 0);
    if (name === "SUBTRACTOR") {
      minus = symbol;
      continue;
    }
    if (name === "UNSIGNED") {
      const { bytes } = contents.part(offset, size, "a relocation");
      addend = BigInt.asIntN(
        8 * size,
        bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n),
      );
    }
    const patch = patchOf(name, size, (fields & (1 << 24)) !== 0);
    section.relocations.push({ name: `ARM64_RELOC_${name}`, patch, offset, symbol, minus, addend });
    [addend, minus] = [0n, undefined];
  }
}
