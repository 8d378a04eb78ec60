import { fromFp8, fromFpcr, toFp8 } from "@bfsim/bfloat16/arm";
import { expect, test } from "vitest";
import { ALL_PATTERNS, agree, randomInputs } from "./inputs.js";
import { decode } from "./referee/operations.js";
import { BF16, E5M2, INEXACT, INVALID, OVERFLOW, roundFraction, UNIT } from "./referee/rounding.js";

test("every finite pattern to E5M2 agrees with the referee, whatever the rounding and flushing controls", () => {
  const random = randomInputs(11);
  for (const bits of ALL_PATTERNS) {
    const { nan, infinite, zero, value } = decode(BF16, bits);
    if (nan || infinite || zero) continue;
    const scale = Math.max(-128, Math.min(127, 107 - ((bits >> 7) & 0xff) + random.below(38)));
    const controls = random.environment();
    const { alternateHandling } = controls;
    const expected = roundFraction(E5M2, value << BigInt(128 + scale), UNIT << 128n, { alternateHandling });
    agree([bits, scale], controls, (env) => toFp8(bits, 0, scale, false, env), expected);
  }
});

test.each([
  ["448 is E4M3's largest", 0x43e0, 1, false, 0x7e, 0],
  ["464 ties down to it", 0x43e8, 1, false, 0x7e, INEXACT],
  ["-466 overflows to NaN", 0xc3e9, 1, false, 0xff, OVERFLOW | INEXACT],
  ["466 saturates", 0x43e9, 1, true, 0x7e, OVERFLOW | INEXACT],
  ["infinity saturates quietly", 0xff80, 0, true, 0xfb, 0],
  ["a signalling NaN", 0xff81, 0, true, 0x7e, INVALID],
  ["a reserved format", 0x3f80, 2, false, 0xff, INVALID],
])("to FP8: %s", (name, bits, format, saturate, ...expected) => {
  agree(name, {}, (env) => toFp8(bits, format, 0, saturate, env), expected);
});

test.each([
  ["E4M3's largest", 0x7e, 1, 0, 0x43e0, 0],
  ["E4M3's smallest, 2^-9, over 2^63", 0x81, 1, 63, 0x9b80, 0],
  ["E4M3's NaN", 0xff, 1, 0, 0x7fc0, INVALID],
  ["E5M2's infinity", 0xfc, 0, 5, 0xff80, 0],
  ["E5M2's signalling NaN", 0x7d, 0, 0, 0x7fc0, INVALID],
  ["E5M2's quiet NaN", 0x7f, 0, 0, 0x7fc0, 0],
  ["a reserved format", 0, 7, 0, 0x7fc0, INVALID],
])("from FP8: %s", (name, byte, format, downscale, ...expected) => {
  agree(name, fromFpcr(0x1000000), (env) => fromFp8(byte, format, downscale, env), expected);
});

test("fields out of range are refused", () => {
  expect(() => fromFp8(0, 0, 64)).toThrow(/downscale from 0 to 63/);
  expect(() => toFp8(0, 8, 0, false)).toThrow(/format from 0 to 7/);
  expect(() => toFp8(0, 0, 128, false)).toThrow(/scale from -128 to 127/);
});
