import type { Span } from "./file.js";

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

function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((character, at) => bytes[at] === character.charCodeAt(0));
}

/** Whether bytes start as an ELF file does, for any architecture. */
export function isElf(bytes: Uint8Array): boolean {
  return startsWith(bytes, "\x7fELF");
}

/** The header of a little-endian, 64-bit AArch64 file. Says what any other file is. */
export function identify(file: Span): Span {
  const { bytes } = file;
  if (!isElf(bytes)) {
    const advice = FOREIGN_FORMATS.find(([magic]) => startsWith(bytes, magic))?.[1];
    file.fail(bytes.length === 0 ? "the file is empty" : `this is not an ELF file${advice ? ` but ${advice}` : ""}`);
  }
  const header = file.part(0, HEADER_BYTES, "the ELF header");
  if (bytes[5] !== 1) file.fail(`this ELF file is not little-endian; ${REBUILD}`);
  const machine = header.u16(18);
  if (machine !== EM_AARCH64)
    file.fail(`this ELF file is for ${MACHINES[machine] ?? `machine ${machine}`}, not AArch64; ${REBUILD}`);
  if (bytes[4] !== 2) file.fail(`this ELF file is not 64-bit; ${REBUILD}`);
  return header;
}
