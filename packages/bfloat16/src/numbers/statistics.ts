import type { BFloat16Array } from "../array/bfloat16-array.js";
import { readBits } from "../array/storage.js";
import { isNaNWord, rankOf } from "../core/word.js";
import { isNaNBits } from "../scalar/classification.js";
import { toNumber } from "../scalar/conversion.js";
import { ulpDistance } from "../scalar/neighbours.js";
import { checkArrays } from "./operands.js";

export interface Extremes {
  min: number;
  max: number;
  /** The first index of each, or −1 in an empty array. */
  minIndex: number;
  maxIndex: number;
}

/** The least and greatest elements. As with `Math.min` and `Math.max`, a NaN wins, and −0 is below +0. */
export function extremes(a: BFloat16Array): Extremes {
  checkArrays({ a });
  const bits = readBits(a);
  if (bits.length === 0) {
    return { min: Number.POSITIVE_INFINITY, max: Number.NEGATIVE_INFINITY, minIndex: -1, maxIndex: -1 };
  }
  let minIndex = 0;
  let maxIndex = 0;
  let lowest = rankOf(bits[0] << 16);
  let highest = lowest;
  for (let i = 0; i < bits.length; i++) {
    const word = bits[i] << 16;
    if (isNaNWord(word)) return { min: Number.NaN, max: Number.NaN, minIndex: i, maxIndex: i };
    const rank = rankOf(word);
    if (rank < lowest) [lowest, minIndex] = [rank, i];
    if (rank > highest) [highest, maxIndex] = [rank, i];
  }
  return { min: toNumber(bits[minIndex]), max: toNumber(bits[maxIndex]), minIndex, maxIndex };
}

export interface Comparison {
  /** The greatest `ulpDistance` of a pair. Two NaNs are 0 apart, and a NaN is infinitely far from a number. */
  worst: number;
  /** The first index of such a pair, or −1 in empty arrays. */
  index: number;
  /** How many pairs are at each distance that occurs, nearest first. */
  histogram: Map<number, number>;
}

/** One more than the distance between the two infinities. It stands for that of a NaN from a number. */
const UNORDERED = 0xff01;

/** How far apart the elements of two arrays are, in units in the last place. */
export function compareArrays(a: BFloat16Array, b: BFloat16Array): Comparison {
  checkArrays({ a, b });
  const x = readBits(a);
  const y = readBits(b);
  const counts = new Float64Array(UNORDERED + 1);
  let worst = -1;
  let index = -1;
  for (let i = 0; i < x.length; i++) {
    let distance = ulpDistance(x[i], y[i]);
    if (Number.isNaN(distance)) distance = isNaNBits(x[i]) && isNaNBits(y[i]) ? 0 : UNORDERED;
    counts[distance]++;
    if (distance > worst) [worst, index] = [distance, i];
  }
  const shown = (distance: number): number => (distance === UNORDERED ? Number.POSITIVE_INFINITY : distance);
  const histogram = new Map<number, number>();
  for (let distance = 0; distance <= worst; distance++) {
    if (counts[distance] > 0) histogram.set(shown(distance), counts[distance]);
  }
  return { worst: shown(Math.max(worst, 0)), index, histogram };
}
