import { type ElfSections, readElfSections } from "@bfsim/elf";
import { InputError } from "@bfsim/state";
import { CallFrames, type Rules } from "./dwarf/call-frames.js";
import { Cursor, damaged } from "./dwarf/cursor.js";
import { DebugInfo, type SourcePlace } from "./dwarf/debug-info.js";
import { findFunctions, type NamedRange } from "./functions.js";
import type { Image } from "./image.js";
import type { Range } from "./search.js";

const NOTHING = /* @__PURE__ */ new Uint8Array(0);
const ZLIB = 1;
const COMPRESSION_HEADER_BYTES = 24;

export interface FileOptions {
  /** Unpacks zlib's format, as Node's `inflateSync` does. Sections that were compressed with `-gz` need it. */
  readonly inflate?: (packed: Uint8Array) => Uint8Array;
  /** Told, once for each file, of symbols or debugging information that cannot be read. */
  readonly note?: (message: string) => void;
}

/** What one image says of its own addresses. Each part is read when it is first needed. */
export class ImageFile {
  readonly #image: Image;
  readonly #options: FileOptions;
  readonly #elf: ElfSections;
  readonly #sections = new Map<string, Uint8Array>();
  #functions: readonly NamedRange[] | undefined;
  #frames: CallFrames | undefined;
  #info: DebugInfo | false | undefined;
  #hasComplained = false;

  constructor(image: Image, options: FileOptions) {
    const { path: file, bytes, sectionAddresses: addresses, functions, end } = image;
    this.#image = image;
    this.#functions = functions?.map(({ name, address }, index) => ({
      start: Number(address),
      end: Number(functions[index + 1]?.address ?? end),
      symbols: [name],
    }));
    this.#options = options;
    this.#elf = this.#attempt(() => bytes && readElfSections(bytes, { file, addresses })) ?? {
      sections: [],
      symbols: [],
    };
  }

  get functions(): readonly NamedRange[] {
    this.#functions ??= findFunctions(this.#elf, (address) => this.extentAt(address));
    return this.#functions;
  }

  extentAt(address: number): Range | undefined {
    return this.#callFrames().extentAt(address);
  }

  rulesAt(address: number): Rules | undefined {
    return this.#attempt(() => this.#callFrames().rulesAt(address));
  }

  placesAt(address: number): SourcePlace[] {
    const source = this.#image.lineAt?.(BigInt(address));
    if (source) return [{ name: undefined, ...source }];
    this.#info ??= this.#attempt(() => new DebugInfo((name) => this.#debugSection(name))) ?? false;
    const info = this.#info;
    return (info && this.#attempt(() => info.placesAt(address))) || [];
  }

  #callFrames(): CallFrames {
    if (this.#frames) return this.#frames;
    const frames = new CallFrames();
    const loaded = this.#elf.sections.find(({ name }) => name === ".eh_frame");
    if (loaded) this.#attempt(() => frames.add(loaded.contents, Number(loaded.address)));
    this.#attempt(() => frames.add(this.#debugSection("frame"), undefined));
    this.#frames = frames;
    return frames;
  }

  #debugSection(suffix: string): Uint8Array {
    let contents = this.#sections.get(suffix);
    if (contents) return contents;
    const section = this.#elf.sections.find(({ name }) => name === `.debug_${suffix}`);
    contents = section?.isCompressed ? this.#unpack(section.contents) : (section?.contents ?? NOTHING);
    this.#sections.set(suffix, contents);
    return contents;
  }

  #unpack(packed: Uint8Array): Uint8Array {
    const { inflate } = this.#options;
    // An object's relocations would still have to be done.
    if (!inflate || this.#image.sectionAddresses || new Cursor(packed).unsigned(4) !== ZLIB)
      damaged("it is compressed; build with -gz=none");
    try {
      return inflate(packed.subarray(COMPRESSION_HEADER_BYTES));
    } catch {
      return damaged("a compressed section is damaged");
    }
  }

  /** A report must still be given when the file that would improve it is damaged. */
  #attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!this.#hasComplained)
        this.#options.note?.(`cannot read all the debugging information of ${this.#image.path}: ${error.message}`);
      this.#hasComplained = true;
      return undefined;
    }
  }
}
