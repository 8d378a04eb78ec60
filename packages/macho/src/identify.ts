import { Span } from "@bfsim/linker";

const CPU_TYPE_ARM64 = 0x0100_000c;
const CPU_SUBTYPE_ARM64E = 2;
const MH_OBJECT = 1;
const HEADER_BYTES = 32;
const SLICE_BYTES = 20;
const MAGIC_64 = "\xcf\xfa\xed\xfe";
const MAGIC_32 = "\xce\xfa\xed\xfe";
const UNIVERSAL = "\xca\xfe\xba\xbe";
const REBUILD = 'build for "--target=arm64-apple-macos"';

/** Whether bytes start as a Mach-O file for one architecture does. */
export function isMachO(bytes: Uint8Array): boolean {
  const file = new Span("", bytes);
  return file.startsWith(MAGIC_64) || file.startsWith(MAGIC_32);
}

/** The arm64 part of a universal file, which may be an object or an archive. Any other file is given back whole. */
export function arm64Slice(
  bytes: Uint8Array,
  { file: name = "<mach-o>" }: { readonly file?: string } = {},
): Uint8Array {
  const file = new Span(name, bytes);
  if (!file.startsWith(UNIVERSAL)) return bytes;
  const bigEndian = (span: Span, at: number): number =>
    span.part(at, 4, "the universal header").bytes.reduce((sum, byte) => 256 * sum + byte);
  const slices = file
    .part(8, SLICE_BYTES * bigEndian(file, 4), "the universal header")
    .entries(SLICE_BYTES, (entry) => [0, 4, 8, 12].map((at) => bigEndian(entry, at)));
  const [, , offset, size] =
    slices.find(([type, subtype]) => type === CPU_TYPE_ARM64 && (subtype & 0xff) !== CPU_SUBTYPE_ARM64E) ??
    file.fail(`this Mach-O universal file has no arm64 part; ${REBUILD}`);
  return file.part(offset, size, "the arm64 part").bytes;
}

/** The load commands of an arm64 object. Says what any other file is. */
export function readCommands(file: Span): Span[] {
  if (!isMachO(file.bytes)) file.fail("this is not a Mach-O file");
  const header = file.part(0, HEADER_BYTES, "the Mach-O header");
  if (!file.startsWith(MAGIC_64) || header.u32(4) !== CPU_TYPE_ARM64)
    file.fail(`this Mach-O file is not for arm64; ${REBUILD}`);
  if (header.u32(12) !== MH_OBJECT)
    file.fail(
      'this Mach-O file is already linked, and only objects can be loaded; compile with "-c", or use a static library',
    );
  const table = file.part(HEADER_BYTES, header.u32(20), "the load commands");
  const commands: Span[] = [];
  for (let offset = 0; commands.length < header.u32(16); ) {
    const size = table.part(offset, 8, "a load command").u32(4);
    if (size < 8) file.fail(`damaged: a load command has ${size} bytes`);
    commands.push(table.part(offset, size, "a load command"));
    offset += size;
  }
  return commands;
}
