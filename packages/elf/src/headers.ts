import type { Span } from "@bfsim/linker";
import type { Permissions } from "@bfsim/state";
import { identify } from "./identify.js";

export const SectionType = {
  null: 0,
  symtab: 2,
  rela: 4,
  nobits: 8,
  dynsym: 11,
  initArray: 14,
  preinitArray: 16,
  group: 17,
  relr: 19,
  versions: 0x6fff_ffff,
};
export const SegmentType = { load: 1, dynamic: 2, interp: 3, tls: 7 };
const KINDS = [undefined, "object", "executable", "position-independent"] as const;
const SECTION_HEADER_BYTES = 64;
const PROGRAM_HEADER_BYTES = 56;
/** Higher indices have special meanings. */
const MOST_SECTIONS = 0xff00;
const MOST_SEGMENTS = 2 ** 8;

export interface SectionHeader {
  readonly name: string;
  readonly type: number;
  /** Absent if it is not loaded. */
  readonly permissions: Permissions | undefined;
  readonly isThreadLocal: boolean;
  readonly isCompressed: boolean;
  readonly address: bigint;
  readonly size: number;
  readonly alignment: bigint;
  readonly link: number;
  readonly info: number;
  readonly contents: Span;
}

export interface ProgramHeader {
  readonly type: number;
  readonly permissions: Permissions;
  readonly offset: number;
  readonly address: bigint;
  readonly size: number;
  readonly alignment: bigint;
  readonly contents: Span;
}

export interface Headers {
  readonly kind: NonNullable<(typeof KINDS)[number]>;
  readonly entry: bigint;
  readonly sections: readonly SectionHeader[];
  readonly segments: readonly ProgramHeader[];
}

function permissions(writable: number, executable: number): Permissions {
  return `r${writable ? "w" : ""}${executable ? "x" : ""}`;
}

/** Running a program needs no section headers, so Linux does not mind if they are damaged. */
export function readHeaders(file: Span, withSections = true): Headers {
  const header = identify(file);
  const kind = KINDS[header.u16(16)] ?? file.fail(`ELF type ${header.u16(16)} is neither an executable nor an object`);
  const table = (offset: number, at: number, entryBytes: number, most: number, what: string): Span[] => {
    const count = header.u16(at + 2);
    if (count === 0) return [];
    if (header.u16(at) !== entryBytes)
      file.fail(`damaged: ${what} have ${header.u16(at)} bytes each, not ${entryBytes}`);
    if (count > most) file.fail(`its ${count} ${what} are more than the limit of ${most}`);
    return file.part(offset, count * entryBytes, `the ${what}`).entries(entryBytes, (entry) => entry);
  };
  const segments = table(header.size(32), 54, PROGRAM_HEADER_BYTES, MOST_SEGMENTS, "program headers").map(
    (entry, index): ProgramHeader => ({
      type: entry.u32(0),
      permissions: permissions(entry.u32(4) & 2, entry.u32(4) & 1),
      offset: entry.size(8),
      address: entry.u64(16),
      size: entry.size(40),
      alignment: entry.u64(48),
      contents: file.part(entry.size(32) && entry.size(8), entry.size(32), `segment ${index}`),
    }),
  );
  if (!withSections) return { kind, entry: header.u64(24), segments, sections: [] };
  const entries = table(header.size(40), 58, SECTION_HEADER_BYTES, MOST_SECTIONS, "section headers");
  if (kind === "object" && entries.length === 0) file.fail(`the object has no sections, or more than ${MOST_SECTIONS}`);
  return { kind, entry: header.u64(24), segments, sections: readSections(file, entries, header.u16(62)) };
}

function readSections(file: Span, entries: readonly Span[], namesIndex: number): SectionHeader[] {
  if (entries.length === 0) return [];
  const contentsOf = (entry: Span, what: string): Span => {
    const isEmpty = entry.u32(4) === SectionType.nobits || entry.u32(4) === SectionType.null;
    return isEmpty ? file.part(0, 0, what) : file.part(entry.size(24), entry.size(32), what);
  };
  const names = contentsOf(
    entries[namesIndex] ?? file.fail("damaged: the section names are missing"),
    "the section names",
  );
  const sections = entries.map((entry): SectionHeader => {
    const name = names.string(entry.u32(0));
    const flags = entry.u32(8);
    return {
      name,
      type: entry.u32(4),
      permissions: flags & 2 ? permissions(flags & 1, flags & 4) : undefined,
      isThreadLocal: (flags & 0x400) !== 0,
      isCompressed: (flags & 0x800) !== 0,
      address: entry.u64(16),
      size: entry.size(32),
      link: entry.u32(40),
      info: entry.u32(44),
      alignment: entry.u64(48),
      contents: contentsOf(entry, `section ${name}`),
    };
  });
  const total = sections.reduce((sum, { contents }) => sum + contents.bytes.length, 0);
  return total <= file.bytes.length ? sections : file.fail("damaged: its sections overlap");
}
