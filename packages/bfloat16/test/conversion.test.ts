import * as bf16 from "@bfsim/bfloat16";
import * as binary32 from "@bfsim/bfloat16/binary32";
import { describe, expect, test } from "vitest";
import { ALL_PATTERNS, agree, randomInputs } from "./inputs.js";
import { convert } from "./referee/conversions.js";
import { decode } from "./referee/operations.js";
import { BF16, F16, F32, MODES, roundFraction, UNIT } from "./referee/rounding.js";

test("toNumber, toBigInt and toBinary32 of every pattern", () => {
  for (const a of ALL_PATTERNS) {
    const { nan, infinite, size, value, negative } = decode(BF16, a);
    const magnitude = nan ? Number.NaN : infinite ? Number.POSITIVE_INFINITY : Number(size) / Number(UNIT);
    agree(a, {}, () => bf16.toNumber(a), [negative ? -magnitude : magnitude, 0]);
    agree(a, {}, () => bf16.toBinary32(a), [a * 0x10000, 0]);
    if (!nan) agree(a, {}, (env) => bf16.fromNumber(negative ? -magnitude : magnitude, env), [a, 0]);
    if (!nan && !infinite) agree(a, {}, () => bf16.toBigInt(a), [value / UNIT, 0]);
  }
  expect(() => bf16.toBigInt(0x7f80)).toThrow(RangeError);
});

test.each(MODES)("every pattern to and from binary16, %s", (rounding) => {
  for (const a of ALL_PATTERNS) {
    agree(a, { rounding }, (env) => bf16.toBinary16(a, env), convert(BF16, F16, { rounding }, a));
    agree(a, { rounding }, (env) => bf16.fromBinary16(a, env), convert(F16, BF16, { rounding }, a));
  }
});

test("fromBinary32 at and around the tie above every pattern", () => {
  const random = randomInputs(5);
  for (const high of ALL_PATTERNS) {
    const a = high * 0x10000 + random.pick([1, 0x7fff, 0x8000, 0x8000, 0x8001, 0xffff]);
    const controls = { rounding: random.pick(MODES) };
    agree(a, controls, (env) => bf16.fromBinary32(a, env), convert(F32, BF16, controls, a));
  }
});

describe.each([
  ["bfloat16", BF16, bf16],
  ["binary32", F32, binary32],
])("%s", (_, format, library) => {
  /** A value of the format, or the tie above one. */
  const boundary = (random) => {
    const bits = 1 + (random.pattern(format) % (format.infinity - 1));
    return ((format.size(bits) + format.size(bits + random.below(2))) / 2n) * random.pick([1n, -1n]);
  };

  test("fromNumber sees a double's every bit", () => {
    const random = randomInputs(6);
    for (let i = 0; i < 15_000; i++) {
      const value =
        (Number(boundary(random)) / Number(UNIT)) * (1 + random.pick([-1, 0, 1]) / 2 ** (25 + random.below(28)));
      const controls = random.environment();
      const expected = roundFraction(format, BigInt(value * 2 ** 300), 1n << 300n, controls);
      agree(value, controls, (env) => library.fromNumber(value, env), expected);
    }
  });

  test.each(MODES)("fromNumber and fromBigInt far out of range, %s", (rounding) => {
    const controls = { rounding };
    const tiny = roundFraction(format, -1n, 1n << 1074n, controls);
    const huge = roundFraction(format, 1n << 1023n, 1n, controls);
    agree("tiny", controls, (env) => library.fromNumber(-Number.MIN_VALUE, env), tiny);
    agree("huge", controls, (env) => library.fromNumber(Number.MAX_VALUE, env), huge);
    agree("huge", controls, (env) => library.fromBigInt(1n << 5000n, env), huge);
  });

  test("fromBigInt sees an integer's every bit", () => {
    const random = randomInputs(7);
    for (let i = 0; i < 15_000; i++) {
      const value = boundary(random) / UNIT + random.pick([-1n, 0n, 1n]);
      const controls = random.environment();
      agree(
        String(value),
        controls,
        (env) => library.fromBigInt(value, env),
        roundFraction(format, value, 1n, controls),
      );
    }
  });
});
