// Splits the contents of a register, spelled as in the JSON form of a state, into lanes.
import { type LaneSize, SIZE_BYTES } from "./lane-sizes.js";

export function isPredicate(register: string): boolean {
  return /^(p\d|ffr)/.test(register);
}

export function isVector(register: string): boolean {
  return /^([zp]\d|za\[|ffr|zt0)/.test(register);
}

/** The lanes of a register given as hex bytes in memory order: `0x…` each, or a predicate's `0` and `1`. */
export function splitLanes(register: string, bytes: string, size: LaneSize): string[] {
  const step = SIZE_BYTES[size];
  const byte = (at: number): string => bytes.slice(2 * at, 2 * at + 2);
  if (isPredicate(register)) {
    const bit = (at: number): number => (Number.parseInt(byte(at >> 3), 16) >> (at & 7)) & 1;
    return Array.from({ length: (4 * bytes.length) / step }, (_, lane) => String(bit(lane * step)));
  }
  return Array.from({ length: bytes.length / 2 / step }, (_, lane) => {
    let digits = "0x";
    for (let at = step - 1; at >= 0; at--) digits += byte(lane * step + at);
    return digits;
  });
}

/** A predicate is shown bit by bit where its lanes of this size would hide a bit that is set. */
export function fittingSize(register: string, size: LaneSize, ...contents: string[]): LaneSize {
  if (!isPredicate(register)) return size;
  const hides = (bytes: string): boolean =>
    splitLanes(register, bytes, "b").some((bit, at) => bit === "1" && at % SIZE_BYTES[size] !== 0);
  return contents.some(hides) ? "b" : size;
}
