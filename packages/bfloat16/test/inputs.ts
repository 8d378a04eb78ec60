import { expect } from "vitest";
import { MODES } from "./referee/rounding.js";

export const ALL_PATTERNS = Array.from({ length: 0x10000 }, (_, bits) => bits);

/** Seeded inputs, from a 32-bit xorshift. */
export function randomInputs(seed) {
  let state = seed * 0x9e3779b1;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  const pick = (choices) => choices[below(choices.length)];
  /** Leans toward the ends of the range, and toward fractions that make ties and carries. */
  const pattern = ({ sign, normal }) => {
    const field = pick([0, 1, 254, 255, 62 + below(4), 126 + below(3), 100 + below(56), below(256)]);
    const bit = 2 ** below(Math.log2(normal));
    return pick([0, sign]) + field * normal + pick([0, 1, normal - 1, bit, normal - bit, below(normal), below(normal)]);
  };
  const integer = (bits) => BigInt.asUintN(bits, (BigInt(below(2 ** 32)) << 32n) | BigInt(below(2 ** 32)));
  const environment = () => ({
    rounding: pick(MODES),
    flushToZero: below(4) === 0,
    flushInputs: below(4) === 0,
    defaultNaN: below(4) === 0,
    alternateHandling: below(3) === 0,
  });
  return { below, pick, pattern, integer, environment };
}

/** Compares [result, flags], calling `expect` only for a mismatch because it is slow. */
export function agree(inputs, controls, compute, expected) {
  const env = { ...controls, flags: 0 };
  const actual = [compute(env), env.flags];
  if (Object.is(actual[0], expected[0]) && actual[1] === expected[1]) return;
  expect(
    actual,
    JSON.stringify([inputs, controls], (_, x) => (typeof x === "bigint" ? `0x${x.toString(16)}` : x)),
  ).toEqual(expected);
}
