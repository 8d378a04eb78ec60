// Searching and sorting compare patterns, which is much quicker than making a number of each.
import { nearestBits } from "../scalar/nearest.js";
import { decodeElement, lengthOf } from "./elements.js";
import { LITTLE_ENDIAN, readBits } from "./storage.js";

/** The first index from `start`, going by `step`, of an element that is `value`, or −1. A NaN finds any NaN. */
export function search(bytes: Uint8Array, value: unknown, start: number, step: 1 | -1): number {
  if (typeof value !== "number" || start < 0) return -1;
  if (Number.isNaN(value)) return scan(bytes, 0x7fff, 0x7f81, 0x7fff, start, step);
  if (value === 0) return scan(bytes, 0x7fff, 0, 0, start, step);
  const bits = nearestBits(value);
  if (decodeElement(bits) !== value) return -1;
  if (bytes.byteOffset % 2 !== 0) return scan(bytes, 0xffff, bits, bits, start, step);
  return step > 0 ? readBits(bytes).indexOf(bits, start) : readBits(bytes).lastIndexOf(bits, start);
}

/** Finds a pattern whose bits under `mask` are from `least` to `greatest`. */
function scan(bytes: Uint8Array, mask: number, least: number, greatest: number, start: number, step: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = lengthOf(bytes);
  const span = (greatest - least) >>> 0;
  for (let index = start; index >= 0 && index < length; index += step) {
    if (((view.getUint16(2 * index, LITTLE_ENDIAN) & mask) - least) >>> 0 <= span) return index;
  }
  return -1;
}

/** How many NaNs there are of each sign. */
const NANS = 0x7f;
/** The place of +∞ in IEEE 754's total order, which starts with the negative NaNs and ends with the positive ones. */
const LAST_NUMBER = 0xff80;

/** Sorts patterns by value, with −0 before +0 and NaNs last. */
export function sortAscending(bits: Uint16Array): void {
  for (let i = 0; i < bits.length; i++) {
    const place = bits[i] ^ (0x8000 | (-(bits[i] >> 15) & 0x7fff));
    bits[i] = place > LAST_NUMBER ? place : place < NANS ? place + LAST_NUMBER + 1 - NANS : place - NANS;
  }
  bits.sort();
  for (let i = 0; i < bits.length; i++) {
    const key = bits[i];
    const place = key > LAST_NUMBER ? key : key > LAST_NUMBER - NANS ? key - (LAST_NUMBER + 1 - NANS) : key + NANS;
    bits[i] = place ^ (place < 0x8000 ? 0xffff : 0x8000);
  }
}
