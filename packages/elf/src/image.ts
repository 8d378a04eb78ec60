import {
  type Code,
  type External,
  type Linked,
  link,
  type Module,
  type Segment,
  Span,
  type StartUp,
} from "@bfsim/linker";
import { InputError } from "@bfsim/state";
import { readHeaders } from "./headers.js";
import { readLinked } from "./linked.js";
import { readObject } from "./object.js";
import { readElfHeaders } from "./program-headers.js";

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
  /** From `linkElf`: what must be done before any other code runs. */
  readonly startUp?: StartUp;
}

function read(bytes: Uint8Array, name: string, withRelocations: boolean): Module {
  if (!ArrayBuffer.isView(bytes)) throw new InputError(`${name}: expected the bytes of an ELF file in a Uint8Array`);
  // Relocations patch the bytes in place.
  const file = new Span(name, new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice());
  const headers = readHeaders(file);
  return headers.kind === "object"
    ? readObject(file, headers.sections, withRelocations)
    : { ...readLinked(file, headers, withRelocations), elf: { bytes: file.bytes } };
}

function checkOrigin(origin: bigint): bigint {
  if (typeof origin === "bigint" && origin >= 0n && origin % 4096n === 0n) return origin;
  throw new InputError(`the origin must be a bigint that is a multiple of 4096, not ${origin}`);
}

function describe({ placement }: Module, linked: Linked): ElfImage {
  const { segments, code, entry } = linked;
  const symbols = linked.symbols.map(({ name, address, isGlobal }) => ({ name, address, isGlobal }));
  return placement === "free"
    ? { kind: "object", entry: symbols.find(({ name }) => name === "_start")?.address, segments, symbols, code }
    : { kind: "executable", entry, segments, symbols, code };
}

/** An object, an executable or a shared library, to be linked with others by `@bfsim/linker`. */
export function readElfModule(bytes: Uint8Array, { file = "<elf>" }: Pick<ReadOptions, "file"> = {}): Module {
  return read(bytes, file, true);
}

/** Any AArch64 ELF file as it stands, for looking at: no relocation is applied. */
export function readElf(bytes: Uint8Array, { file = "<elf>", origin = 0n }: ReadOptions = {}): ElfImage {
  const module = read(bytes, file, false);
  return describe(module, link([module], { origin: checkOrigin(origin) }));
}

/** An object, or an executable that needs no dynamic linker, ready to run. */
export function linkElf(bytes: Uint8Array, { file = "<elf>", origin = 0n, external }: LinkOptions = {}): ElfImage {
  const module = read(bytes, file, true);
  if (readElfHeaders(bytes, { file }).interpreter !== undefined)
    throw new InputError(`${file}: this executable is dynamically linked; link with "-static", or use the object file`);
  const linked = link([module], { origin: checkOrigin(origin), external });
  const { unrelocated, startUp } = linked;
  const other = unrelocated.find(({ isUndefined }) => !isUndefined);
  if (other) throw new InputError(`${file}: ${other.reason}`);
  const missing = new Set(unrelocated.map(({ symbol }) => symbol));
  if (missing.size > 0) throw new InputError(`${file}: these symbols are not defined: ${[...missing].join(", ")}`);
  return { ...describe(module, linked), startUp };
}
