// The codes are those of DWARF 5, sections 7.5 and 7.25.
import type { Range } from "../search.js";
import { Cursor, damaged } from "./cursor.js";
import { IMPLICIT_CONSTANT, readValue, type Sections, textOf, type Value } from "./forms.js";

const ATTRIBUTES = {
  3: "name",
  16: "lines",
  17: "low",
  18: "high",
  49: "origin",
  71: "origin",
  85: "ranges",
  88: "callFile",
  89: "callLine",
  110: "linkageName",
  114: "stringsBase",
  115: "addressesBase",
  116: "rangesBase",
  8199: "linkageName",
} as const;
type Attribute = (typeof ATTRIBUTES)[keyof typeof ATTRIBUTES];

/** The bytes that a header of version 5 has after the common ones, by the unit's type. */
const EXTRA_HEADER_BYTES: Readonly<Record<number, number>> = { 2: 12, 4: 8, 5: 8, 6: 12 };
const RangeEntry = {
  end: 0,
  baseIndex: 1,
  indices: 2,
  indexLength: 3,
  offsets: 4,
  base: 5,
  startEnd: 6,
  startLength: 7,
};

/** A debugging information entry, with only the attributes that are of use here. */
export type Entry = { readonly tag: number; readonly hasChildren: boolean } & { [name in Attribute]?: Value };

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly fields: readonly { name: Attribute | undefined; form: number; constant: Value | undefined }[];
}

function readAbbreviations(cursor: Cursor): Map<number, Abbreviation> {
  const abbreviations = new Map<number, Abbreviation>();
  for (let code = cursor.uleb(); code !== 0; code = cursor.uleb()) {
    const [tag, hasChildren] = [cursor.uleb(), cursor.u8() !== 0];
    const fields = [];
    for (let name = cursor.uleb(), form = cursor.uleb(); form !== 0; name = cursor.uleb(), form = cursor.uleb()) {
      const constant = form === IMPLICIT_CONSTANT ? ({ kind: "constant", number: cursor.sleb() } as const) : undefined;
      fields.push({ name: ATTRIBUTES[name as keyof typeof ATTRIBUTES], form, constant });
    }
    abbreviations.set(code, { tag, hasChildren, fields });
  }
  return abbreviations;
}

/** One unit of `.debug_info`, which lies from `start` to `end` in it. */
export class Unit implements Range {
  readonly start: number;
  readonly end: number;
  readonly root: Entry;
  /** Where the entry after the root is. */
  readonly firstChild: number;
  readonly #sections: Sections;
  readonly #version: number;
  readonly #offsetBytes: number;
  readonly #abbreviations: ReadonlyMap<number, Abbreviation>;

  /** Moves the cursor past the unit. */
  constructor(sections: Sections, units: Cursor) {
    this.start = units.at;
    const cursor = units.unit();
    this.end = cursor.end;
    this.#sections = sections;
    this.#offsetBytes = cursor.offsetBytes;
    this.#version = cursor.unsigned(2);
    if (this.#version < 2 || this.#version > 5) damaged(`a unit has version ${this.#version}`);
    const type = this.#version === 5 ? cursor.take(2)[0] : undefined;
    this.#abbreviations = readAbbreviations(new Cursor(sections("abbrev"), cursor.offset()));
    cursor.skip(type === undefined ? 1 : (EXTRA_HEADER_BYTES[type] ?? 0));
    this.root = this.read(cursor) ?? damaged("a unit is empty");
    this.firstChild = cursor.at;
  }

  cursorAt(offset: number): Cursor {
    const cursor = new Cursor(this.#sections("info"), offset, this.end);
    cursor.offsetBytes = this.#offsetBytes;
    return cursor;
  }

  /** Gives nothing at the end of a list of children. */
  read(cursor: Cursor): Entry | undefined {
    const code = cursor.uleb();
    if (code === 0) return undefined;
    const { tag, hasChildren, fields } = this.#abbreviations.get(code) ?? damaged(`abbreviation ${code} is missing`);
    const entry: Entry = { tag, hasChildren };
    for (const { name, form, constant } of fields) {
      const value = constant ?? readValue(cursor, form);
      if (name) entry[name] = value;
    }
    return entry;
  }

  text(value: Value | undefined): string | undefined {
    if (value?.kind !== "stringIndex") return value && textOf(value, this.#sections("info"), this.#sections);
    const offset = this.#lookUp("str_offsets", this.root.stringsBase, value.number, this.#offsetBytes);
    return new Cursor(this.#sections("str"), offset).string();
  }

  /** The code that an entry covers, without what the linker dropped. */
  rangesOf({ low, high, ranges }: Entry): Range[] {
    const found: Range[] = [];
    if (ranges) found.push(...(this.#version === 5 ? this.#rangeList(ranges) : this.#oldRangeList(ranges.number)));
    else if (low && high) {
      const start = this.#address(low);
      found.push({ start, end: high.kind === "constant" ? start + high.number : this.#address(high) });
    }
    return found.filter(({ start, end }) => start > 0 && end > start);
  }

  #lookUp(section: string, base: Value | undefined, index: number, size: number): number {
    return new Cursor(this.#sections(section), (base?.number ?? 0) + index * size).unsigned(size);
  }

  #indexed(index: number): number {
    return this.#lookUp("addr", this.root.addressesBase, index, 8);
  }

  #address(value: Value | undefined): number {
    return value?.kind === "addressIndex" ? this.#indexed(value.number) : (value?.number ?? 0);
  }

  *#oldRangeList(offset: number): Iterable<Range> {
    const cursor = new Cursor(this.#sections("ranges"), offset);
    for (let base = this.#address(this.root.low); ; ) {
      const [start, end] = [cursor.signed(8), cursor.signed(8)];
      if (start === 0 && end === 0) return;
      if (start === -1) base = end;
      else yield { start: base + start, end: base + end };
    }
  }

  *#rangeList({ kind, number }: Value): Iterable<Range> {
    const { rangesBase, low } = this.root;
    const offset =
      kind === "rangesIndex"
        ? (rangesBase?.number ?? 0) + this.#lookUp("rnglists", rangesBase, number, this.#offsetBytes)
        : number;
    const cursor = new Cursor(this.#sections("rnglists"), offset);
    let base = this.#address(low);
    for (let code = cursor.u8(); code !== RangeEntry.end; code = cursor.u8()) {
      if (code > RangeEntry.startLength) damaged(`a list of ranges has an entry of kind ${code}`);
      const address = (): number => (code < RangeEntry.offsets ? this.#indexed(cursor.uleb()) : cursor.unsigned(8));
      if (code === RangeEntry.baseIndex || code === RangeEntry.base) base = address();
      else if (code === RangeEntry.offsets) yield { start: base + cursor.uleb(), end: base + cursor.uleb() };
      else {
        const start = address();
        const hasLength = code === RangeEntry.indexLength || code === RangeEntry.startLength;
        yield { start, end: hasLength ? start + cursor.uleb() : address() };
      }
    }
  }
}
