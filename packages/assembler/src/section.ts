import type { Permissions } from "@bfsim/state";
import { LIMITS } from "./limits.js";
import type { Statement } from "./statement.js";

/** Unmapped bytes between sections: the longest vector, so that running past the end of one faults. */
const GAP = 256n;

/** What pads code, and stands for a call to nothing. */
export const NOP = 0xd503201f;

export interface Place {
  readonly section: SectionBuilder;
  readonly offset: number;
}

export class SectionBuilder {
  /** Zero until the layout, and for ever in a section that is not loaded. */
  address = 0n;
  size = 0;
  alignment = 4;
  /** The line of each instruction, by its offset in words, and zero for data. */
  lines = new Uint32Array(0);
  isThreadLocal = false;
  /** Grows only when written, so reserved zeros cost nothing. */
  #bytes = new Uint8Array(0);
  #view = new DataView(this.#bytes.buffer);

  constructor(
    readonly name: string,
    /** Absent for one that is not loaded, such as debugging information. */
    readonly permissions: Permissions | undefined,
  ) {}

  get isCode(): boolean {
    return this.permissions?.includes("x") ?? false;
  }

  /** May be shorter than `size`: the rest is zero. */
  get contents(): Uint8Array {
    return this.#bytes.subarray(0, this.size);
  }

  setLine(offset: number, line: number): void {
    const index = offset / 4;
    if (index >= this.lines.length) {
      const lines = new Uint32Array(Math.min(2 * index + 16, LIMITS.bytes / 4 + 1));
      lines.set(this.lines);
      this.lines = lines;
    }
    this.lines[index] = line;
  }

  wordAt(offset: number): number {
    return offset < this.#bytes.length ? this.#view.getUint32(offset, true) : 0;
  }

  setWord(offset: number, word: number): void {
    this.#growTo(offset + 4);
    this.#view.setUint32(offset, word, true);
  }

  setInteger(offset: number, size: number, value: bigint): void {
    this.#growTo(offset + size);
    for (let byte = 0; byte < size; byte++) this.#bytes[offset + byte] = Number((value >> BigInt(8 * byte)) & 0xffn);
  }

  setBytes(offset: number, bytes: ArrayLike<number>): void {
    this.#growTo(offset + bytes.length);
    this.#bytes.set(bytes, offset);
  }

  fill(offset: number, count: number, size: number, value: bigint): void {
    const total = count * size;
    if (value === 0n || total === 0) return;
    this.#growTo(offset + total);
    this.setInteger(offset, size, value);
    for (let done = size; done < total; done *= 2)
      this.#bytes.copyWithin(offset + done, offset, offset + Math.min(done, total - done));
  }

  #growTo(size: number): void {
    if (size <= this.#bytes.length) return;
    const bytes = new Uint8Array(Math.max((size + 63) & ~63, Math.min(2 * this.#bytes.length, LIMITS.bytes)));
    bytes.set(this.#bytes);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }
}

/** All sections of a source, and which one is being written. */
export class Sections {
  readonly text: SectionBuilder;
  current: SectionBuilder;
  previous: SectionBuilder;
  /** What `.pushsection` saved. */
  readonly saved: [current: SectionBuilder, previous: SectionBuilder][] = [];
  readonly all: SectionBuilder[];
  readonly #byName = new Map<string, SectionBuilder>();
  #bytes = 0;

  constructor(textName: string) {
    this.text = this.current = this.previous = new SectionBuilder(textName, "rx");
    this.all = [this.text];
    this.#byName.set(textName, this.text);
  }

  add(name: string, permissions: Permissions | undefined, statement: Statement): SectionBuilder {
    if (this.all.length >= LIMITS.sections) statement.abort(`this goes past the limit of ${LIMITS.sections} sections`);
    const section = new SectionBuilder(name, permissions);
    this.all.push(section);
    return section;
  }

  named(name: string): SectionBuilder | undefined {
    return this.#byName.get(name);
  }

  /** Switches to a section. The permissions count only the first time. */
  enter(name: string, permissions: Permissions | undefined, statement: Statement): void {
    this.previous = this.current;
    this.current = this.#byName.get(name) ?? this.add(name, permissions, statement);
    this.#byName.set(name, this.current);
  }

  /** Adds zeros to a section, and gives their offset. */
  reserve(size: number, statement: Statement, section = this.current): number {
    if (this.#bytes + size > LIMITS.bytes) statement.fail(`${size} more bytes would go past the limit of 1 GiB`);
    this.#bytes += size;
    section.size += size;
    return section.size - size;
  }

  /** Gives each loaded section an address: code first, `last` last. */
  layOut(origin: bigint, last: SectionBuilder): SectionBuilder[] {
    const rank = ({ isCode, isThreadLocal, permissions, contents }: SectionBuilder): number =>
      isCode ? 0 : isThreadLocal ? 4 : permissions === "r" ? 1 : contents.length > 0 ? 2 : 3;
    const loaded = [...this.all.filter(({ permissions }) => permissions).sort((a, b) => rank(a) - rank(b)), last];
    let next = origin;
    for (const section of loaded) {
      const mask = BigInt(Math.max(section.alignment, next === origin ? 4 : 16) - 1);
      section.address = (next + mask) & ~mask;
      if (section.size > 0) next = section.address + BigInt(section.size) + GAP;
    }
    return loaded;
  }
}
