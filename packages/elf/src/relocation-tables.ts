import { type SectionHeader, SectionType } from "./headers.js";

const RELA_BYTES = 24;
/** The other section types that hold relocations, each with the way to do without it. */
const OTHER_FORMATS = new Map([
  [9, "the REL format"],
  [0x4000_0014, 'the CREL format; build without "--crel"'],
  [0x6000_0001, `Android's format; link with "--pack-dyn-relocs=none"`],
  [0x6000_0002, `Android's format; link with "--pack-dyn-relocs=none"`],
  [0x6fff_ff00, `Android's format; link with "--pack-dyn-relocs=none"`],
  [0x7000_0004, "the format for pointer authentication"],
]);

export interface RelocationEntry {
  readonly offset: bigint;
  readonly type: number;
  readonly symbolIndex: number;
  readonly addend: bigint;
}

/** Gives none for a section that holds no relocations, and refuses those that it cannot read. */
export function readRelocations({ type, name, contents }: SectionHeader): RelocationEntry[] {
  const format = OTHER_FORMATS.get(type);
  if (format) contents.fail(`the relocations in ${name} are not supported, as they are in ${format}`);
  if (type !== SectionType.rela) return [];
  return contents.entries(RELA_BYTES, (entry) => ({
    offset: entry.u64(0),
    type: entry.u32(8),
    symbolIndex: entry.u32(12),
    addend: BigInt.asIntN(64, entry.u64(16)),
  }));
}

/** The places that a RELR table names. An even entry is one, and an odd entry a bitmap of the 63 words that follow. */
export function* relativePlaces({ contents }: SectionHeader): Iterable<bigint> {
  let next = 0n;
  for (const entry of contents.entries(8, (word) => word.u64(0))) {
    if (entry % 2n === 0n) {
      yield entry;
      next = entry + 8n;
      continue;
    }
    for (let bit = 1n; bit < 64n; bit++, next += 8n) if ((entry >> bit) & 1n) yield next;
  }
}
