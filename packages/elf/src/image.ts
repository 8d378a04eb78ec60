import { InputError } from "@bfsim/state";
import { type Code, findCode } from "./code.js";
import { Span } from "./file.js";
import { type Headers, readHeaders, SectionType, SegmentType } from "./headers.js";
import { type Layout, layOut, type Segment } from "./layout.js";
import { applyRelocations, type External } from "./link.js";
import { mappingOf, SectionIndex } from "./symbols.js";

export interface ReadOptions {
  /** What messages call the file. By default `<elf>`. */
  readonly file?: string;
  /** Where an object or a position-independent executable goes: a multiple of 4096. By default 0. */
  readonly origin?: bigint;
}

export interface LinkOptions extends ReadOptions {
  /** Without it, a symbol that the file uses and does not define is an error. */
  readonly external?: External;
}

export interface ElfSymbol {
  readonly name: string;
  readonly address: bigint;
  readonly isGlobal: boolean;
}

export interface ElfImage {
  readonly kind: "object" | "executable";
  /** An executable's entry point, or an object's `_start`. */
  readonly entry: bigint | undefined;
  readonly segments: readonly Segment[];
  readonly symbols: readonly ElfSymbol[];
  readonly code: readonly Code[];
}

function open(bytes: Uint8Array, { file: name = "<elf>", origin = 0n }: ReadOptions): [Span, Headers, Layout] {
  if (!ArrayBuffer.isView(bytes)) throw new InputError(`${name}: expected the bytes of an ELF file in a Uint8Array`);
  if (typeof origin !== "bigint" || origin < 0n || origin % 4096n !== 0n)
    throw new InputError(`the origin must be a bigint that is a multiple of 4096, not ${origin}`);
  const file = new Span(name, new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice());
  const headers = readHeaders(file);
  return [file, headers, layOut(headers, origin, file)];
}

function describe(headers: Headers, { segments, bias, symbolsOf }: Layout): ElfImage {
  const { kind, sections } = headers;
  const [full, dynamic] = [SectionType.symtab, SectionType.dynsym].map((type) =>
    sections.findIndex((section) => section.type === type),
  );
  const entries = symbolsOf(full >= 0 ? full : dynamic);
  const symbols = entries
    .filter(({ sectionIndex }) => sectionIndex === SectionIndex.common || sections[sectionIndex]?.permissions)
    .filter((symbol) => symbol.namesAddress && symbol.name && !symbol.name.startsWith(".L") && !mappingOf(symbol))
    .map(({ name, value, binding }) => ({ name, address: value, isGlobal: binding !== "local" }));
  const code = findCode(headers, entries, bias);
  if (kind === "object")
    return { kind, entry: symbols.find(({ name }) => name === "_start")?.address, segments, symbols, code };
  return { kind: "executable", entry: headers.entry ? headers.entry + bias : undefined, segments, symbols, code };
}

/** Any AArch64 ELF file as it stands, for looking at: no relocation is applied. */
export function readElf(bytes: Uint8Array, options: ReadOptions = {}): ElfImage {
  const [, headers, layout] = open(bytes, options);
  return describe(headers, layout);
}

/** An object, or an executable that needs no dynamic linker, ready to run. */
export function linkElf(bytes: Uint8Array, options: LinkOptions = {}): ElfImage {
  const [file, headers, layout] = open(bytes, options);
  const has = (type: number): boolean => headers.segments.some((segment) => segment.type === type);
  if (has(SegmentType.interp))
    file.fail('this executable is dynamically linked; link with "-static -nostdlib", or use the object file');
  if (headers.kind === "executable") return describe(headers, layout);
  if (has(SegmentType.dynamic) && headers.sections.length === 0)
    file.fail("a position-independent executable needs its section headers to be relocated");
  const got = applyRelocations(headers, layout, options.external, file);
  return describe(headers, got.size > 0 ? { ...layout, segments: [...layout.segments, got] } : layout);
}
