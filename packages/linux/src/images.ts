import { isElf, readElfHeaders } from "@bfsim/elf";
import { InputError } from "@bfsim/state";
import { readWhole } from "./files/file-system.js";
import type { RegularFile } from "./files/open-file.js";
import { PAGE_BYTES, pageDown } from "./integers.js";

export const PT_LOAD = 1;

/** An ELF file whose code is in memory. */
export interface LoadedImage {
  /** As the program sees it. */
  readonly path: string;
  /** The whole file. */
  readonly bytes: Uint8Array;
  /** What is added to the file's own addresses. */
  readonly bias: bigint;
  /** Its segments lie from `start` up to `end`. */
  readonly start: bigint;
  readonly end: bigint;
}

interface Extent {
  readonly type: number;
  readonly address: bigint;
  readonly size: number;
}

/** The first address of a file's segments, and the one past their last. */
export function extentOf(segments: readonly Extent[]): [start: bigint, end: bigint] {
  const edges = segments
    .filter(({ type }) => type === PT_LOAD)
    .flatMap(({ address, size }) => [address, address + BigInt(size)])
    .sort((a, b) => Number(a - b));
  return [pageDown(edges[0]), edges[edges.length - 1]];
}

/** The image that a program's own loader brings in by mapping this part of a file as code, if it is one. */
export function imageMappedAt(address: bigint, file: RegularFile, offset: number): LoadedImage | undefined {
  const magic = new Uint8Array(64);
  file.read(magic, 0);
  if (!isElf(magic)) return undefined;
  const bytes = readWhole(file.handle);
  try {
    const { segments } = readElfHeaders(bytes);
    const code = segments.find(
      (at) => at.type === PT_LOAD && at.permissions.includes("x") && at.offset - (at.offset % PAGE_BYTES) === offset,
    );
    if (!code) return undefined;
    const bias = address - pageDown(code.address);
    const [start, end] = extentOf(segments);
    return { path: file.path, bytes, bias, start: start + bias, end: end + bias };
  } catch (error) {
    // A program may map any bytes as code. They just have no symbols then.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
