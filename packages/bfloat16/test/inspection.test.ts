import * as bf16 from "@bfsim/bfloat16";
import { expect, test } from "vitest";
import { ALL_PATTERNS } from "./inputs.js";
import { decode } from "./referee/operations.js";
import { BF16 } from "./referee/rounding.js";

/** From the most negative NaN to the most positive. */
const ascending = [...ALL_PATTERNS.slice(0x8000).reverse(), ...ALL_PATTERNS.slice(0, 0x8000)];

test("classification and sign of every pattern", () => {
  const wrong = ALL_PATTERNS.filter((bits) => {
    const x = decode(BF16, bits);
    const kind = ["zero", "subnormal", "infinite"].find((name) => x[name]) ?? "normal";
    const actual = [bf16.classify(bits), bf16.isNaN(bits), bf16.isFinite(bits), bf16.signBit(bits)];
    const expected = [
      x.signalling ? "signalling-nan" : x.nan ? "quiet-nan" : kind,
      x.nan,
      !x.nan && !x.infinite,
      x.negative,
    ];
    actual.push(bf16.negate(bits), bf16.abs(bits), bf16.copySign(bits, 0x8001), bf16.copySign(0xbf80, bits));
    expected.push(bits ^ 0x8000, bits & 0x7fff, bits | 0x8000, x.negative ? 0xbf80 : 0x3f80);
    return actual.join() !== expected.join();
  });
  expect(wrong).toEqual([]);
});

test("totalOrder sorts every pattern", () => {
  expect(ALL_PATTERNS.toSorted(bf16.totalOrder).join()).toBe(ascending.join());
  expect(bf16.totalOrder(0x7fc1, 0x7fc1)).toBe(0);
});

test("nextUp and nextDown walk through every value, and ulpDistance counts the steps", () => {
  const values = ascending.filter((bits) => !decode(BF16, bits).nan);
  const up = values.filter((bits) => bits !== 0);
  const down = values.filter((bits) => bits !== 0x8000).reverse();
  expect(up.filter((bits, i) => bf16.nextUp(bits) !== (up[i + 1] ?? 0x7f80))).toEqual([]);
  expect(down.filter((bits, i) => bf16.nextDown(bits) !== (down[i + 1] ?? 0xff80))).toEqual([]);
  expect(up.filter((bits, i) => bf16.ulpDistance(0xff80, bits) !== i)).toEqual([]);
  expect([bf16.nextUp(0), bf16.nextDown(0x8000), bf16.nextUp(0x7f81), bf16.nextDown(0xff81)]).toEqual([
    1, 0x8001, 0x7fc1, 0xffc1,
  ]);
  expect([bf16.ulpDistance(0, 0x8000), bf16.ulpDistance(1, 0x8001), bf16.ulpDistance(0x7fc0, 0)]).toEqual([
    0,
    2,
    Number.NaN,
  ]);
});

test.each([
  ["ONE", bf16.ONE, 1],
  ["EPSILON", bf16.EPSILON, 2 ** -7],
  ["MAX_VALUE", bf16.MAX_VALUE, 255 * 2 ** 120],
  ["MIN_NORMAL", bf16.MIN_NORMAL, 2 ** -126],
  ["MIN_VALUE", bf16.MIN_VALUE, 2 ** -133],
  ["MAX_SAFE_INTEGER", bf16.MAX_SAFE_INTEGER, 255],
  ["POSITIVE_INFINITY", bf16.POSITIVE_INFINITY, Number.POSITIVE_INFINITY],
  ["NEGATIVE_INFINITY", bf16.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY],
  ["NAN", bf16.NAN, Number.NaN],
])("%s", (_, bits, value) => {
  expect(bf16.toNumber(bits)).toBe(value);
});
