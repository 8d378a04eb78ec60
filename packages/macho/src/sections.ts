import type { CodeRun, Section, Span } from "@bfsim/linker";

const SEGMENT_COMMAND_BYTES = 72;
const SECTION_BYTES = 80;
const RELOCATION_BYTES = 8;
/** S_ZEROFILL, S_GB_ZEROFILL and S_THREAD_LOCAL_ZEROFILL. */
const ZERO_TYPES = [0x1, 0xc, 0x12];
const S_MOD_INIT_FUNC_POINTERS = 0x9;
/** S_ATTR_PURE_INSTRUCTIONS and S_ATTR_SOME_INSTRUCTIONS. */
const HAS_INSTRUCTIONS = 0x8000_0400;
const S_ATTR_DEBUG = 0x0200_0000;
/** Symbols number their sections in one byte. */
const MOST_SECTIONS = 255;

export interface MachOSection {
  readonly section: Section;
  /** Where the file has it. Symbols' values and some addends count from the same zero. */
  readonly fileAddress: bigint;
  /** False for what only debuggers, unwinders and linkers read. */
  readonly isLoaded: boolean;
  readonly holdsConstructors: boolean;
  readonly relocations: Span;
}

/**
 * The sections of LC_SEGMENT_64 commands. There is only one thread, so thread-local data is used where it lies, as
 * any other is.
 */
export function readSections(file: Span, commands: readonly Span[]): MachOSection[] {
  const entries = commands.flatMap((command) => {
    const count = command.part(0, SEGMENT_COMMAND_BYTES, "a segment").u32(64);
    return command
      .part(SEGMENT_COMMAND_BYTES, count * SECTION_BYTES, "the sections")
      .entries(SECTION_BYTES, (entry) => entry);
  });
  if (entries.length > MOST_SECTIONS) file.fail(`damaged: it has ${entries.length} sections`);
  return entries.map((entry) => {
    const [own, segment] = [0, 16].map((at) => entry.part(at, 16, "a name").string(0));
    const name = `${segment},${own}`;
    const [size, flags] = [entry.size(40), entry.u32(64)];
    const { bytes } = ZERO_TYPES.includes(flags & 0xff)
      ? file.part(0, 0, name)
      : file.part(entry.u32(48), size, `section ${name}`);
    const isReadOnly = segment === "__TEXT" || own === "__const";
    return {
      section: {
        name,
        address: 0n,
        size,
        contents: bytes,
        permissions: flags & HAS_INSTRUCTIONS ? "rx" : isReadOnly ? "r" : "rw",
        alignment: 1n << BigInt(Math.min(entry.u32(52), 63)),
        relocations: [],
      },
      fileAddress: entry.u64(32),
      isLoaded: !(flags & S_ATTR_DEBUG) && own !== "__eh_frame" && segment !== "__LD" && segment !== "__LLVM",
      holdsConstructors: (flags & 0xff) === S_MOD_INIT_FUNC_POINTERS,
      relocations: file.part(entry.u32(56), RELOCATION_BYTES * entry.u32(60), `the relocations of ${name}`),
    };
  });
}

/** A section's instructions, without the data that LC_DATA_IN_CODE lists. */
export function codeOf({ section, fileAddress }: MachOSection, dataInCode: Span | undefined): CodeRun[] {
  if (section.permissions !== "rx") return [];
  const { name, contents } = section;
  const data = (dataInCode?.entries(8, (entry) => [entry.u32(0) - Number(fileAddress), entry.u16(4)]) ?? [])
    .filter(([offset]) => offset >= 0 && offset < contents.length)
    .sort(([a], [b]) => a - b);
  let start = 0;
  return [...data, [contents.length, 0]].map(([offset, size]) => {
    const run = { section: name, base: section, offset: BigInt(start), bytes: contents.subarray(start, offset) };
    start = (offset + size + 3) & ~3;
    return run;
  });
}
