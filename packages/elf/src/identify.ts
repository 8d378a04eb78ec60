import type { Span } from "@bfsim/linker";
import { hex } from "@bfsim/state/internal";

const HEADER_BYTES = 64;
const EM_AARCH64 = 183;
const MACHINES: Readonly<Record<number, string>> = {
  3: "x86",
  21: "PowerPC",
  40: "32-bit Arm",
  62: "x86-64",
  243: "RISC-V",
};
const REBUILD = 'build for "--target=aarch64-linux-gnu"';

const FOREIGN_FORMATS: readonly (readonly [magic: string, advice: string])[] = [
  ["\xcf\xfa\xed\xfe", `a Mach-O file; ${REBUILD}`],
  ["\xca\xfe\xba\xbe", `a Mach-O universal file; ${REBUILD}`],
  ["MZ", `a Windows executable; ${REBUILD}`],
  ["\x64\xaa", `a COFF object; ${REBUILD}`],
  ["!<arch>", 'an archive; take the object out with "ar x"'],
  ["BC\xc0\xde", 'LLVM bitcode; build without "-flto"'],
];

/** Whether bytes start as an ELF file does, for any architecture. */
export function isElf(bytes: Uint8Array): boolean {
  return [0x7f, 0x45, 0x4c, 0x46].every((byte, at) => bytes[at] === byte);
}

/** The header of a little-endian, 64-bit AArch64 file. Says what any other file is. */
export function identify(file: Span): Span {
  const { bytes } = file;
  if (!isElf(bytes)) {
    const advice = FOREIGN_FORMATS.find(([magic]) => file.startsWith(magic))?.[1];
    file.fail(bytes.length === 0 ? "the file is empty" : `this is not an ELF file${advice ? ` but ${advice}` : ""}`);
  }
  const header = file.part(0, HEADER_BYTES, "the ELF header");
  if (bytes[5] !== 1) file.fail(`this ELF file is not little-endian; ${REBUILD}`);
  const machine = header.u16(18);
  if (machine !== EM_AARCH64)
    file.fail(`this ELF file is for ${MACHINES[machine] ?? `machine ${machine}`}, not AArch64; ${REBUILD}`);
  if (bytes[4] !== 2) file.fail(`this ELF file is not 64-bit; ${REBUILD}`);
  // No flag is defined, so one that is set asks for a variant such as Morello's.
  if (header.u32(48) !== 0)
    file.fail(`this ELF file has the flags ${hex(header.u32(48))}, so it is not plain AArch64; ${REBUILD}`);
  return header;
}
