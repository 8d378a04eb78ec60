import type { BFloat16Array } from "../array/bfloat16-array.js";
import type { ArrayLoop } from "../bulk/array-loop.js";
import { check, checkWide } from "../bulk/operands.js";
import { run } from "../bulk/run.js";
import { DEFAULTS } from "../core/environment.js";
import { wrongType } from "../core/outside-values.js";
import { numberOf } from "../core/word.js";
import { NAN } from "../scalar/constants.js";
import { toNumber } from "../scalar/conversion.js";
import { resultFor } from "./operands.js";

/** 2¹²⁸, which stands for infinity as the neighbour above the largest finite value. */
const BEYOND = 3.402823669209385e38;

const cast = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(4));

/** Cuts a value to binary32, adds the random bits to the 16 that bfloat16 lacks, and drops those. */
function stochasticBits(value: number, random: number): number {
  if (Number.isNaN(value)) return NAN;
  cast.setFloat32(0, value, true);
  const size = Math.abs(value);
  const wentOutward = Math.fround(size) > size && size < BEYOND;
  return (cast.getInt32(0, true) - Number(wentOutward) + random) >>> 16;
}

/**
 * Rounds away from zero with a chance equal to the part of an ulp that would be lost, cut to 16 bits.
 * `random` is a uniformly random integer from 0 to 65535.
 */
export function roundStochastic(value: number, random: number): number {
  if (typeof value !== "number") throw wrongType("number", value);
  if ((random & 0xffff) !== random) {
    throw new RangeError(`Expected 16 random bits, an integer from 0 to 65535, but got ${String(random)}`);
  }
  return toNumber(stochasticBits(value, random));
}

const FROM_FLOATS: ArrayLoop = {
  scalar(out, [words, random], start, end): void {
    for (let i = start; i < end; i++) out[i] = stochasticBits(numberOf(words[i]), random[i]);
  },
};

const FROM_DOUBLES: ArrayLoop = {
  scalar(out, [values, random], start, end): void {
    for (let i = start; i < end; i++) out[i] = stochasticBits(values[i], random[i]);
  },
};

/** `roundStochastic` of each element, with the random bits at the same index. */
export function narrowStochastic(
  values: Float32Array | Float64Array,
  random: Uint16Array,
  out?: BFloat16Array,
): BFloat16Array {
  checkWide("values", values);
  check("random", random, values.length, ["Uint16Array"]);
  const results = resultFor(values, out);
  run(values.BYTES_PER_ELEMENT === 4 ? FROM_FLOATS : FROM_DOUBLES, results, [values, random], DEFAULTS);
  return results;
}
