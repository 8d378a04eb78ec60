import { Span } from "@bfsim/linker";
import type { Permissions } from "@bfsim/state";
import { type Headers, readHeaders, SegmentType } from "./headers.js";

/** What an operating system reads of an ELF file. Addresses are the file's own. */
export interface ElfHeaders {
  readonly kind: Headers["kind"];
  readonly entry: bigint;
  /** The path of the dynamic loader that it asks for. */
  readonly interpreter: string | undefined;
  readonly programHeaderOffset: number;
  readonly segments: readonly {
    /** `p_type`. */
    readonly type: number;
    readonly permissions: Permissions;
    readonly offset: number;
    readonly address: bigint;
    /** In memory. */
    readonly size: number;
    readonly alignment: bigint;
    /** A view of the file's bytes. */
    readonly contents: Uint8Array;
  }[];
}

export function readElfHeaders(bytes: Uint8Array, { file = "<elf>" }: { readonly file?: string } = {}): ElfHeaders {
  const span = new Span(file, bytes);
  const { kind, entry, segments } = readHeaders(span, false);
  return {
    kind,
    entry,
    interpreter: segments.find(({ type }) => type === SegmentType.interp)?.contents.string(0),
    programHeaderOffset: span.size(32),
    segments: segments.map((segment) => ({ ...segment, contents: segment.contents.bytes })),
  };
}
