import * as patterns from "@bfsim/bfloat16";
import * as math from "@bfsim/bfloat16/math";
import * as numbers from "@bfsim/bfloat16/numbers";
import { describe, expect, test } from "vitest";
import { ALL_PATTERNS, agree, randomInputs } from "./inputs.js";
import {
  BF16,
  F32,
  INEXACT,
  INPUT_DENORMAL,
  INVALID,
  MODES,
  roundFraction,
  roundReal,
  UNIT,
} from "./referee/rounding.js";

const { BFloat16Array, bf16round, environment, exactDot, exactNorm, exactSum } = numbers;
const { toNumber } = patterns;
const [ON_NUMBERS, ON_PATTERNS] = [{ ...numbers }, { ...patterns, ...math }];
const of = (...values) => BFloat16Array.of(...values);
const viewOf = (bits) => BFloat16Array.viewOf(Uint16Array.from(bits));
const isFiniteBits = (bits) => (bits & 0x7f80) !== 0x7f80;
/** In the referee's units. */
const exact = (bits) => (bits & 0x8000 ? -BF16.size(bits & 0x7fff) : BF16.size(bits));
const valued = (format, [bits, flags]) => [
  new Float32Array(Uint32Array.of(format === BF16 ? bits << 16 : bits).buffer)[0],
  flags,
];

test("values stay values", () => {
  expect([...new BFloat16Array(numbers.narrow(Float32Array.of(1, 2)))]).toEqual([1, 2]);
  const a = of(0);
  a.set(numbers.addArrays(of(1), of(2)));
  expect(a[0]).toBe(3);
  expect(numbers.ulpDistance(1, 2)).toBe(128);
  expect(of(40000)[0] < numbers.MAX_VALUE).toBe(true);
  expect([...numbers.widen(numbers.fmaArrays(of(2), of(3), of(1)))]).toEqual([7]);
  expect([numbers.format(0.1), numbers.parse("0.1"), numbers.classify(1e-39)]).toEqual([
    "0.1",
    205 / 2048,
    "subnormal",
  ]);
  expect([numbers.nextUp(1), numbers.nextDown(1), numbers.scale(3, -1)]).toEqual([129 / 128, 255 / 256, 1.5]);
  for (const name of ["EPSILON", "MAX_VALUE", "MIN_NORMAL", "MIN_VALUE", "MAX_SAFE_INTEGER"]) {
    expect(ON_NUMBERS[name]).toBe(toNumber(ON_PATTERNS[name]));
  }
});

test("bf16round rounds once, and coerces as Math.fround does", () => {
  const values = [1 + 2 ** -8, 1 + 2 ** -8 + 2 ** -50, -0, -1e-60, 3.4e38, "1.5", null, undefined];
  expect(values.map(bf16round)).toEqual([1, 129 / 128, -0, -0, 1 / 0, 1.5, 0, Number.NaN]);
  expect(bf16round(1.001, { rounding: "toward-positive" })).toBe(129 / 128);
  expect(() => bf16round(1n)).toThrow(TypeError);
});

test("each function of numbers is its namesake on patterns", () => {
  const random = randomInputs(1);
  const { tabulate, ...functions } = math;
  for (const name of [...Object.keys(functions), "add", "sub", "mul", "div", "sqrt", "fma"]) {
    const onBits = ON_PATTERNS[name];
    for (let i = 0; i < 100; i++) {
      const operands = Array.from({ length: onBits.length }, () => random.pattern(BF16)).map((bits) =>
        patterns.isNaN(bits) ? patterns.NAN : bits,
      );
      const controls = random.environment();
      const env = environment(controls);
      const expected = [toNumber(onBits(...operands, env)), env.flags];
      agree([name, operands], controls, (env) => ON_NUMBERS[name](...operands.map(toNumber), env), expected);
    }
  }
  expect([...of(0, 3).map(numbers.exp2)]).toEqual([1, 8]);
});

test("the math functions flush, and choose NaNs, as sqrt does", () => {
  agree([], { flushToZero: true }, (env) => math.exp(1, env), [0x3f80, INPUT_DENORMAL]);
  agree([], { flushInputs: true }, (env) => math.ceil(1, env), [0, 0]);
  agree([], { flushToZero: true }, (env) => math.exp2(0xc302, env), [0, patterns.Flag.underflow]);
  agree([], { defaultNaN: true }, (env) => math.pow(0xff81, 0, env), [0x7fc0, INVALID]);
  expect(() => math.exp(0.5)).toThrow(/bit pattern/);
});

test("a table gives the function's bits and flags, for the controls of each call", () => {
  const random = randomInputs(2);
  const mapExp = math.tabulate(math.exp);
  for (let round = 0; round < 60; round++) {
    const bits = Uint16Array.from({ length: random.below(20) }, () => random.pattern(BF16));
    const controls = round % 2 ? {} : random.environment();
    const [env, reference] = [environment(controls), environment(controls)];
    const expected = bits.map((a) => math.exp(a, reference));
    expect([mapExp(bits, bits, env), env.flags]).toEqual([expected, reference.flags]);
  }
  const seen = [];
  const third = numbers.tabulate((x) => seen.push(x) && x / 3);
  expect([...third(of(3, 1, 3)), ...third(of(1))]).toEqual([1, 171 / 512, 1, 171 / 512]);
  expect(seen).toEqual([3, 1]);
  expect(third(of(1), undefined, { rounding: "toward-zero" })[0]).toBe(170 / 512);
});

test("narrow rounds doubles once, in any mode", () => {
  const values = Float64Array.of(1 + 2 ** -8 + 2 ** -40, 1 + 2 ** -40, -1e300, Number.NaN);
  expect([...patterns.narrow(values)]).toEqual([0x3f81, 0x3f80, 0xff80, 0x7fc0]);
  const env = environment({ rounding: "toward-positive" });
  expect([...patterns.narrow(values, undefined, env), env.flags]).toEqual([0x3f81, 0x3f81, 0xff7f, 0x7fc0, 0x14]);
});

test("mulArrayBy rounds the exact product", () => {
  const random = randomInputs(3);
  for (let i = 0; i < 400; i++) {
    const bits = (random.pattern(BF16) & 0xbfff) | 1;
    // The factor is a double that puts the product next to a value or a tie.
    const factor = ((256 + random.below(256)) / toNumber(bits)) * 2 ** (random.below(300) - 160);
    const controls = { rounding: random.pick(MODES) };
    const expected = roundFraction(BF16, exact(bits) * BigInt(factor * 2 ** 400), UNIT << 400n, controls);
    agree(
      [bits, factor],
      controls,
      (env) => numbers.mulArrayBy(viewOf([bits]), factor, undefined, env).toBits()[0],
      expected,
    );
  }
  expect([...numbers.mulArrayBy(of(0, 1 / 0, 2), -1e-300)]).toEqual([-0, -1 / 0, -0]);
  expect([...numbers.mulArrayBy(of(0, -2), 1 / 0)]).toEqual([Number.NaN, -1 / 0]);
});

test.each([
  [1 + 2 ** -9, 1, 129 / 128, 0x4000],
  [-(2 - 2 ** -40), -255 / 128, -2, 0xffff],
  [3, 3, Number.NaN, 0],
  [2 ** -134, 0, 2 ** -133, 0x8000],
  [255.75 * 2 ** 120, 255 * 2 ** 120, 1 / 0, 0xc000],
  [2 ** 128, 1 / 0, Number.NaN, 0],
  [-1e-300, -0, Number.NaN, 0],
  [Number.NaN, Number.NaN, 0, 0],
])("stochastic rounding takes %d to %d, or to %d for %i of the random patterns", (value, inner, outer, count) => {
  const random = Uint16Array.from(ALL_PATTERNS);
  const expected = BFloat16Array.of(inner, outer).toBits();
  for (const Wide of Math.fround(value) === value ? [Float32Array, Float64Array] : [Float64Array]) {
    const results = numbers.narrowStochastic(new Wide(0x10000).fill(value), random).toBits();
    expect(results.findIndex((bits, r) => bits !== expected[Number(r + count > 0xffff)])).toBe(-1);
  }
  expect([0, 0xffff].map((r) => numbers.roundStochastic(value, r))).toEqual([inner, count ? outer : inner]);
});

describe("exact sums", () => {
  const random = randomInputs(4);
  const draw = (length) => Array.from({ length }, () => random.pattern(BF16)).map((a) => (isFiniteBits(a) ? a : 1));
  const dotOf = (a, b) => a.reduce((sum, bits, i) => sum + exact(bits) * exact(b[i]), 0n);

  test.each([
    ["bfloat16", BF16],
    ["binary32", F32],
  ])("are the referee's in %s", (precision, format) => {
    for (let i = 0; i < 300; i++) {
      const [a, b] = [draw(1 + (i % 7)), draw(1 + (i % 7))];
      // Cancelling the first term lays the smaller ones bare.
      if (i % 3 === 0) [a[a.length], b[b.length]] = [a[0] ^ 0x8000, b[0]];
      const controls = { rounding: random.pick(MODES) };
      const [x, y] = [viewOf(a), viewOf(b)];
      const check = (compute, expected) => agree([a, b], controls, compute, valued(format, expected));
      const rounded = (total) => roundFraction(format, total, UNIT * UNIT, controls);
      const sum = a.reduce((total, bits) => total + exact(bits) * UNIT, 0n);
      const [dot, squares] = [dotOf(a, b), dotOf(a, a)];
      // The referee gives no sign to a zero. A later test covers those.
      if (sum !== 0n) check((env) => exactSum(x, precision, env), rounded(sum));
      if (dot !== 0n) check((env) => exactDot(x, y, precision, env), rounded(dot));
      if (squares === 0n) continue;
      const root = roundReal(format, false, (value) => squares - value * value, controls);
      check((env) => exactNorm(x, precision, env), root);
    }
  });

  test("are rounded to a double as the language rounds a BigInt", () => {
    for (let i = 0; i < 300; i++) {
      const [a, b] = [draw(6), draw(6)];
      expect(exactDot(viewOf(a), viewOf(b)) + 0).toBe(Number(dotOf(a, b)) / Number(UNIT * UNIT));
    }
    expect([exactNorm(of(1, 1)), exactNorm(of(3, -4))]).toEqual([Math.SQRT2, 5]);
  });

  test.each([
    [
      [1, 2 ** -53],
      [0, 1, 0, 0, 1, 1],
    ],
    [
      [1, 2 ** -53, 2 ** -130],
      [1, 1, 0, 0, 1, 1],
    ],
    [
      [1, 2 ** -52, 2 ** -53],
      [2, 2, 1, 1, 2, 1],
    ],
    [
      [-1, -(2 ** -100)],
      [0, 0, 1, 0, 0, 1],
    ],
  ])("round %j to a double in each mode", (terms, steps) => {
    for (const [i, rounding] of MODES.entries()) {
      const expected = terms[0] * (1 + steps[i] * 2 ** -52);
      agree(terms, { rounding }, (env) => exactSum(of(...terms), "binary64", env), [expected, INEXACT]);
    }
  });

  test("follow IEEE 754 in zeros, infinities and NaNs", () => {
    expect([of(), of(-0, -0), of(-0, 0), of(1, -1), of(1, -1 / 0)].map((a) => exactSum(a))).toEqual([
      0,
      -0,
      0,
      0,
      -1 / 0,
    ]);
    agree([], { rounding: "toward-negative" }, (env) => exactSum(of(1, -1), "binary64", env), [-0, 0]);
    agree([], {}, (env) => exactSum(of(1 / 0, -1 / 0), "binary64", env), [Number.NaN, INVALID]);
    agree([], {}, (env) => exactDot(of(1 / 0), of(0), "binary64", env), [Number.NaN, INVALID]);
    agree([], {}, (env) => exactNorm(of(Number.NaN, 1), "binary64", env), [Number.NaN, 0]);
    agree([], { flushToZero: true }, (env) => exactSum(of(2 ** -130), "binary64", env), [0, INPUT_DENORMAL]);
  });
});

test("extremes", () => {
  expect(numbers.extremes(of(0, 3, -0, 3, -0))).toEqual({ min: -0, minIndex: 2, max: 3, maxIndex: 1 });
  expect(numbers.extremes(of(-1, -2))).toEqual({ min: -2, minIndex: 1, max: -1, maxIndex: 0 });
  expect(numbers.extremes(of(1, Number.NaN))).toEqual({ min: Number.NaN, minIndex: 1, max: Number.NaN, maxIndex: 1 });
  expect(numbers.extremes(of())).toEqual({ min: 1 / 0, minIndex: -1, max: -1 / 0, maxIndex: -1 });
});

test("compareArrays", () => {
  const compare = (a, b) => {
    const { worst, index, histogram } = numbers.compareArrays(of(...a), of(...b));
    return [worst, index, [...histogram].join(" ")];
  };
  expect(compare([0, 1, 1, 4, Number.NaN], [-0, 129 / 128, 2, 2, Number.NaN])).toEqual([128, 2, "0,2 1,1 128,2"]);
  expect(compare([1 / 0, 1], [-1 / 0, Number.NaN])).toEqual([1 / 0, 1, "65280,1 Infinity,1"]);
  expect(compare([], [])).toEqual([0, -1, ""]);
});

test.each([
  [() => numbers.addArrays(of(1), Uint16Array.of(1)), "Expected b to be a BFloat16Array, but got Uint16Array"],
  [() => numbers.narrow(Float32Array.of(1), new Uint16Array(1)), "Expected out to be a BFloat16Array"],
  [() => numbers.narrow([1]), "Expected values to be a Float32Array or Float64Array, but got Array"],
  [() => exactDot(of(1), of(1, 2)), "Expected b to have 1 elements, but it has 2"],
  [() => exactSum(of(1), "float32"), 'Unknown precision "float32"'],
  [() => numbers.add(1, 2, "toward-zero"), "Expected an environment"],
  [() => numbers.exp("1"), "Expected a number"],
  [() => numbers.roundStochastic(1, 0.5), "Expected 16 random bits"],
  [() => numbers.narrowStochastic(Float32Array.of(1), Uint32Array.of(1)), "Expected random to be a Uint16Array"],
  [() => environment({ rounding: "up" }), 'Unknown rounding mode "up"'],
  [() => environment({ round: "odd" }), 'Unknown control "round"'],
  [() => numbers.matmul(of(1), of(1), { m: 1, k: 1 }), "Expected n in { m, k, n } to be an integer"],
  [() => numbers.matmul(of(1), of(1), { m: 1, k: 1, n: 2 }), "Expected b (1 × 2) to have 2 elements"],
  [() => numbers.matmul(of(1), of(1), { m: 1, k: 1, n: 1, accumulate: "fmla" }), 'Unknown way to accumulate "fmla"'],
  [() => numbers.matmul(of(1), of(1), { m: 1, k: 1, n: 1, way: "bfdot" }), 'Unknown option "way"'],
])("bad input is named: %#", (use, message) => expect(use).toThrow(message));

test("the exact matrix product is the exact dot product of each row and column", () => {
  const random = randomInputs(5);
  for (let round = 0; round < 120; round++) {
    const [m, k, n] = [random.below(4), random.below(9), random.below(4)];
    const spread = random.pick([1, 8, 18, 22, 26]);
    const near = () => random.pick([0, 0x8000]) + 0x3f80 - random.below(128 * spread);
    const draw = (length) => Array.from({ length }, () => (round % 3 ? near() : random.pattern(BF16)));
    const [a, b] = [draw(m * k), draw(k * n)];
    const controls = random.environment();
    const [env, reference] = [environment(controls), environment(controls)];
    const expected = Array.from({ length: m * n }, (_, at) => {
      const row = a.filter((_, i) => Math.floor(i / k) === Math.floor(at / n));
      return exactDot(viewOf(row), viewOf(b.filter((_, i) => i % n === at % n)), "binary32", reference);
    });
    expect([...numbers.matmul(viewOf(a), viewOf(b), { m, k, n }, undefined, env)]).toEqual(expected);
    if (m * n > 0) expect(env.flags).toBe(reference.flags);
  }
});
