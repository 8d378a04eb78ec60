// Searching and sorting compare patterns, which is much quicker than making a number of each.
import { nearestBits } from "../scalar/nearest.js";
import { decodeElement, lengthOf } from "./elements.js";
import { readBits } from "./storage.js";

/** Elements searched at a time. It bounds the work wasted on the other zero, and on a copy at an odd offset. */
const STRETCH = 2048;

/** The first index from `start`, going by `step`, of an element that is `value`, or −1. A NaN finds any NaN. */
export function search(bytes: Uint8Array, value: unknown, start: number, step: 1 | -1): number {
  if (typeof value !== "number" || !Object.is(decodeElement(nearestBits(value)), value)) return -1;
  const patterns = value === 0 ? [0, 0x8000] : [nearestBits(value)];
  for (let from = start; from >= 0 && from < lengthOf(bytes); from += step * STRETCH) {
    const [first, end] = step > 0 ? [from, from + STRETCH] : [Math.max(from + 1 - STRETCH, 0), from + 1];
    const bits = readBits(bytes.subarray(2 * first, 2 * end));
    const places = Number.isNaN(value)
      ? [indexOfNaN(bits)]
      : patterns.map((pattern) => (step > 0 ? bits.indexOf(pattern) : bits.lastIndexOf(pattern)));
    const found = places.filter((place) => place >= 0);
    if (found.length > 0) return first + (step > 0 ? Math.min(...found) : Math.max(...found));
  }
  return -1;
}

function indexOfNaN(bits: Uint16Array): number {
  for (let i = 0; i < bits.length; i++) if ((bits[i] & 0x7fff) > 0x7f80) return i;
  return -1;
}

/** How many NaNs there are of each sign. */
const NANS = 0x7f;
/** The place of +∞ in IEEE 754's total order, which starts with the negative NaNs and ends with the positive ones. */
const LAST_NUMBER = 0xff80;

/**
 * Sorts patterns by value, with −0 before +0 and NaNs last. Each is replaced by a key, sorted natively, and restored.
 * The key is its place in the total order, but with the negative NaNs moved from the start to just after +∞.
 */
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
