import { InputError } from "@bfsim/state";

const decoder = /* @__PURE__ */ new TextDecoder();

export function damaged(why: string): never {
  throw new InputError(why);
}

/** Reads a section from front to back. It throws an `InputError` rather than pass the end. */
export class Cursor {
  /** The size of an offset into another section: 4, or 8 in DWARF's 64-bit format. */
  offsetBytes = 4;

  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
    readonly end = bytes.length,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.end;
  }

  /** Gives where the skipped bytes start. */
  skip(size: number): number {
    const { at } = this;
    if (!(at >= 0 && size >= 0 && at + size <= this.end)) damaged("an entry runs past the end of its section");
    this.at += size;
    return at;
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  /** Above 2⁵³ the value is rounded, but no real address or offset is that large. */
  unsigned(size: number): number {
    const at = this.skip(size);
    let value = 0;
    for (let byte = size - 1; byte >= 0; byte--) value = value * 256 + this.bytes[at + byte];
    return value;
  }

  signed(size: number): number {
    const at = this.skip(size);
    let value = (this.bytes[at + size - 1] << 24) >> 24;
    for (let byte = size - 2; byte >= 0; byte--) value = value * 256 + this.bytes[at + byte];
    return value;
  }

  uleb(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.u8();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  sleb(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.u8();
      if (byte < 128) return value + ((byte << 25) >> 25) * scale;
      value += (byte & 127) * scale;
    }
  }

  offset(): number {
    return this.unsigned(this.offsetBytes);
  }

  take(size: number): Uint8Array {
    const at = this.skip(size);
    return this.bytes.subarray(at, at + size);
  }

  string(): string {
    return decoder.decode(this.take(this.bytes.indexOf(0, this.at) + 1 - this.at).subarray(0, -1));
  }

  /** Passes over a unit that starts with its length, and gives a cursor for what is in it. */
  unit(): Cursor {
    const first = this.unsigned(4);
    const isLong = first === 0xffff_ffff;
    const unit = new Cursor(this.bytes, this.skip(isLong ? this.unsigned(8) : first), this.at);
    unit.offsetBytes = isLong ? 8 : 4;
    return unit;
  }
}
