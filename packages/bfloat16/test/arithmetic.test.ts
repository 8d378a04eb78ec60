import * as bf16 from "@bfsim/bfloat16";
import * as arm from "@bfsim/bfloat16/arm";
import * as binary32 from "@bfsim/bfloat16/binary32";
import { describe, expect, test } from "vitest";
import { ALL_PATTERNS, agree, randomInputs } from "./inputs.js";
import * as referee from "./referee/operations.js";
import { BF16, F32, MODES } from "./referee/rounding.js";

const arities = { add: 2, sub: 2, mul: 2, div: 2, sqrt: 1, mulAdd: 3, min: 2, max: 2, minNum: 2, maxNum: 2 };

describe.each([
  ["bfloat16", BF16, { ...bf16, mulAdd: (c, a, b, env) => bf16.fma(a, b, c, env) }],
  ["binary32", F32, binary32],
])("%s", (_, format, library) => {
  test.each(Object.entries(referee).filter(([name]) => name in arities))(
    "%s agrees with the referee under every control",
    (name, judge) => {
      const random = randomInputs(1);
      for (let i = 0; i < 8000; i++) {
        const operands = Array.from({ length: arities[name] }, () => random.pattern(format));
        const controls = random.environment();
        agree(operands, controls, (env) => library[name](...operands, env), judge(format, controls, ...operands));
      }
    },
  );

  test("a multiply-add that cancels keeps the product's low bits", () => {
    const random = randomInputs(2);
    for (let i = 0; i < 4000; i++) {
      const [a, b, controls] = [random.pattern(format), random.pattern(format), random.environment()];
      const c = library.negate(library.mul(a, b));
      agree([c, a, b], controls, (env) => library.mulAdd(c, a, b, env), referee.mulAdd(format, controls, c, a, b));
    }
  });
});

test.each(MODES)("sqrt of every pattern, %s", (rounding) => {
  for (const a of ALL_PATTERNS) agree(a, { rounding }, (env) => bf16.sqrt(a, env), referee.sqrt(BF16, { rounding }, a));
});

test.each(MODES)("div of every pair of significands, %s", (rounding) => {
  for (let i = 0; i < 1 << 14; i++) {
    const [a, b] = [0x3f80 | (i >> 7) | ((i & 1) << 15), 0x3f80 | (i & 0x7f)];
    agree([a, b], { rounding }, (env) => bf16.div(a, b, env), referee.div(BF16, { rounding }, a, b));
  }
});

test("scale of every pattern", () => {
  const random = randomInputs(3);
  for (const a of ALL_PATTERNS) {
    const n = random.below(50) === 0 ? random.pick([-32768, 32767]) : random.below(560) - 280;
    const controls = random.environment();
    agree([a, n], controls, (env) => bf16.scale(a, n, env), referee.scale(n)(BF16, controls, a));
  }
});

test("comparisons agree with the referee", () => {
  const random = randomInputs(4);
  for (let i = 0; i < 10_000; i++) {
    const controls = random.environment();
    const [x, y, signalling] = [random.pattern(F32), random.pattern(F32), i % 2 === 0];
    const order = referee.compare(F32, controls, x, y, signalling);
    agree([x, y], controls, (env) => binary32.compare(x, y, signalling, env), order);

    const [a, b] = [random.pattern(BF16), random.pattern(BF16)];
    const [result, quietFlags] = referee.compare(BF16, controls, a, b, false);
    const [, flags] = referee.compare(BF16, controls, a, b, true);
    agree([a, b], controls, (env) => bf16.compare(a, b, env), [result, quietFlags]);
    agree([a, b], controls, (env) => bf16.equal(a, b, env), [result === 0, quietFlags]);
    agree([a, b], controls, (env) => bf16.less(a, b, env), [result === -1, flags]);
    agree([a, b], controls, (env) => bf16.lessOrEqual(a, b, env), [result === -1 || result === 0, flags]);
  }
});

test("binary32 patterns are taken signed or unsigned, and returned unsigned", () => {
  expect(binary32.add(0xbf800000 | 0, 0xbf800000)).toBe(0xc0000000);
  expect(binary32.abs(0xbf800000 | 0)).toBe(0x3f800000);
  expect(binary32.toNumber(0xbf800000 | 0)).toBe(-1);
  expect(arm.mulAddWide(0xc0000000 | 0, 0x3f80, 0x3f80)).toBe(0xbf800000);
  expect(arm.narrow(0xbf800000 | 0)).toBe(0xbf80);
});

test("alternate handling leaves the sign of a NaN alone", () => {
  const signs = (env) => [
    [arm.negate(0x7f81, env), bf16.abs(0xffc1, env), arm.negate(0x7f80, env)],
    [binary32.negate(0x7f800001, env), binary32.abs(0xffc00001, env)],
  ];
  expect(signs({})).toEqual([
    [0xff81, 0x7fc1, 0xff80],
    [0xff800001, 0x7fc00001],
  ]);
  expect(signs({ alternateHandling: true })).toEqual([
    [0x7f81, 0xffc1, 0xff80],
    [0x7f800001, 0xffc00001],
  ]);
});

describe("environments", () => {
  test("flags are sticky, and start from none", () => {
    const env = {};
    bf16.div(0x3f80, 0, env);
    bf16.div(0x3f80, 0x4040, env);
    bf16.add(0x3f80, 0x3f80, env);
    expect(env).toEqual({ flags: bf16.Flag.divideByZero | bf16.Flag.inexact });
  });

  test("a frozen one gives its controls and takes no flags", () => {
    expect(bf16.div(0x3f80, 0x4040, Object.freeze({ rounding: "toward-zero" }))).toBe(0x3eaa);
  });

  test("the index that `map` passes does no harm", () => {
    expect([0.1, 0.1].map(bf16.fromNumber)).toEqual([0x3dcd, 0x3dcd]);
    expect([0x3dcd, 0x3dcd].map(bf16.format)).toEqual(["0.1", "0.1"]);
  });

  test("an unknown rounding mode is named, even if the result is exact", () => {
    expect(() => bf16.add(0x3f80, 0x3f80, { rounding: "up" })).toThrow(/Unknown rounding mode "up"/);
  });
});

test.each([1.5, -1, 0x10000, Number.NaN, "1", undefined])("%s is refused as a pattern", (bad) => {
  for (const use of [
    bf16.add,
    bf16.toNumber,
    bf16.format,
    bf16.classify,
    bf16.nextUp,
    bf16.nextDown,
    bf16.fromBinary16,
    bf16.ulpDistance,
  ]) {
    expect(() => use(bad, 0), use.name).toThrow(/Expected a bit pattern of 16 bits/);
  }
});

test("other bad arguments are refused", () => {
  expect(() => bf16.fromBinary32(0.5)).toThrow(/32 bits/);
  expect(() => bf16.scale(0x3f80, 0.5)).toThrow(/integer/);
  expect(() => bf16.fromNumber("1")).toThrow(/Expected a number/);
  expect(() => bf16.fromBigInt(1)).toThrow(/Expected a bigint/);
});
