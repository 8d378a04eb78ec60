const LONGEST = 10;
/** Enough for any offset, in a section whose bytes nobody reads. */
const IN_UNLOADED_SECTION = 5;
const PASSES_BEFORE_PADDING = 8;

/** The bytes of a number, padded to `least` as the format allows. */
export function leb128Bytes(value: bigint, signed: boolean, least: number): number[] {
  const bytes = [];
  for (let rest = signed ? value : BigInt.asUintN(64, value); ; rest >>= 7n) {
    const isLast: boolean = bytes.length + 1 >= least && (signed ? BigInt.asIntN(7, rest) : rest & 0x7fn) === rest;
    bytes.push(Number(rest & 0x7fn) | (isLast ? 0 : 0x80));
    if (isLast) return bytes;
  }
}

interface Room {
  size: number;
}

/**
 * The room for each LEB128 number that depends on later labels. Each starts with one byte, and the source is assembled
 * again while any needs more.
 */
export class Leb128Sizes {
  readonly #rooms: Room[] = [];
  #next = 0;
  #passes = 0;
  #hasGrown = false;

  next(isLoaded: boolean): Room {
    this.#rooms[this.#next] ??= { size: isLoaded ? 1 : IN_UNLOADED_SECTION };
    return this.#rooms[this.#next++];
  }

  grow(room: Room, size: number): void {
    room.size = size;
    this.#hasGrown = true;
  }

  /** Ends a pass, and says whether another is needed. */
  needsAnotherPass(): boolean {
    const hasGrown = this.#hasGrown;
    this.#hasGrown = false;
    this.#next = 0;
    if (++this.#passes >= PASSES_BEFORE_PADDING) for (const room of this.#rooms) room.size = LONGEST;
    return hasGrown;
  }
}
