import { InputError } from "@bfsim/state";

/** Longer names are cut here, so that a damaged string table cannot make reading slow. */
const LONGEST_NAME = 4096;
const decoder = /* @__PURE__ */ new TextDecoder();

/** A stretch of a file that is known to lie within it. */
export class Span {
  readonly #view: DataView;

  constructor(
    readonly file: string,
    readonly bytes: Uint8Array,
    readonly what = "the file",
  ) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  part(offset: number, size: number, what: string): Span {
    if (offset >= 0 && size >= 0 && offset + size <= this.bytes.length)
      return new Span(this.file, this.bytes.subarray(offset, offset + size), what);
    return this.fail(
      `truncated or damaged: ${what} would end at byte ${offset + size}, but ${this.what} has ${this.bytes.length}`,
    );
  }

  /** Reads each entry of a table. */
  entries<Entry>(size: number, read: (entry: Span) => Entry): Entry[] {
    const count = Math.ceil(this.bytes.length / size);
    return Array.from({ length: count }, (_, index) => read(this.part(index * size, size, "an entry")));
  }

  u16(offset: number): number {
    return this.#view.getUint16(offset, true);
  }

  u32(offset: number): number {
    return this.#view.getUint32(offset, true);
  }

  u64(offset: number): bigint {
    return this.#view.getBigUint64(offset, true);
  }

  /** A 64-bit offset or size. One too large to be exact is also too large for any use. */
  size(offset: number): number {
    return Number(this.u64(offset));
  }

  string(offset: number): string {
    if (offset >= this.bytes.length && offset > 0) this.fail(`damaged: a name lies outside ${this.what}`);
    const rest = this.bytes.subarray(offset, offset + LONGEST_NAME);
    const end = rest.indexOf(0);
    return decoder.decode(end < 0 ? rest : rest.subarray(0, end));
  }

  /** Whether it starts with these bytes, each given as a character. */
  startsWith(magic: string): boolean {
    return [...magic].every((character, at) => this.bytes[at] === character.charCodeAt(0));
  }

  fail(message: string): never {
    throw new InputError(`${this.file}: ${message}`);
  }
}
