import { type Environment, Flag } from "@bfsim/bfloat16";
import { fromNumber } from "@bfsim/bfloat16/binary32";
import { flushedValue, type Rounding, roundToInteger } from "./rounding.js";

/** An integer is a fixed-point number with no fraction bits. */
export interface FixedPoint {
  readonly bits: number;
  readonly unsigned: boolean;
  readonly fractionBits: number;
  /** How a float is rounded to it. By default toward zero. */
  readonly rounding?: Rounding;
}

/** Gives a function that converts the value at one index of `words` and puts it at another. */
export type Converter = (
  words: Int32Array,
  format: FixedPoint,
  environment: Required<Environment>,
) => (to: number, from: number) => void;

const WORD = 2 ** 32;

/** A double that rounds to binary32, in every mode, as this 64-bit integer does. */
function joinHalves(low: number, high: number): number {
  const exact = Math.abs(high) < 2 ** 20 || (low & 0xfff) === 0;
  return high * WORD + ((exact ? low : (low & ~0xfff) | 0x800) >>> 0);
}

export const fromFixedPoint: Converter = (words, { bits, unsigned, fractionBits }, environment) => {
  const unit = 2 ** -fractionBits;
  return (to, from) => {
    const top = words[bits === 64 ? from + 1 : from];
    const extended = unsigned ? top >>> 0 : top;
    words[to] = fromNumber(unit * (bits === 64 ? joinHalves(words[from], extended) : extended), environment);
  };
};

/** Saturates. A NaN gives 0. */
export const toFixedPoint: Converter = (words, format, environment) => {
  const { bits, unsigned, fractionBits, rounding = "toward-zero" } = format;
  const scale = 2 ** fractionBits;
  const lowest = unsigned ? 0 : -(2 ** (bits - 1));
  // The highest 64-bit integer is no double, so this is the one after it.
  const beyond = lowest + 2 ** bits;
  return (to, from) => {
    const exact = flushedValue(words[from], environment) * scale;
    const whole = roundToInteger(exact, rounding);
    if (!(whole >= lowest && whole < beyond)) environment.flags |= Flag.invalid;
    else if (whole !== exact) environment.flags |= Flag.inexact;
    const clamped = Math.min(Math.max(whole, lowest), beyond);
    const excess = clamped === beyond ? 1 : 0;
    words[to] = (clamped | 0) - excess;
    if (bits === 64) words[to + 1] = Math.floor(clamped / WORD) - excess;
  };
};
