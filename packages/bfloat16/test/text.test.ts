import * as bf16 from "@bfsim/bfloat16";
import * as binary32 from "@bfsim/bfloat16/binary32";
import { expect, test } from "vitest";
import { agree, randomInputs } from "./inputs.js";
import { BF16, F32, roundFraction, UNIT } from "./referee/rounding.js";
import { readFraction, sameFraction, shortestFraction } from "./referee/text.js";

const { format, parse } = bf16;

test("every finite pattern prints as the referee says in each notation, and reads back", () => {
  const wrong = [];
  for (let bits = 1; bits < 0x7f80; bits++) {
    for (const notation of ["shortest", "exact", "hex"]) {
      const [text, negated] = [format(bits, { notation }), format(bits | 0x8000, { notation })];
      const expected = notation === "shortest" ? shortestFraction(BF16, bits) : [BF16.size(bits), UNIT];
      const readsBack = parse(text) === bits && parse(negated) === (bits | 0x8000);
      if (!sameFraction(readFraction(text), expected) || negated !== `-${text}` || !readsBack) wrong.push([bits, text]);
    }
  }
  expect(wrong.slice(0, 10)).toEqual([]);
});

test("binary32 prints the shortest decimal, at powers of two as well", () => {
  const random = randomInputs(8);
  const powers = Array.from({ length: 254 }, (_, field) => (field + 1) << 23);
  const others = Array.from({ length: 5000 }, () => 1 + (random.pattern(F32) % (F32.infinity - 1)));
  const isRight = (bits) => sameFraction(readFraction(binary32.format(bits)), shortestFraction(F32, bits));
  expect([...powers, ...others].filter((bits) => !isRight(bits))).toEqual([]);
});

test.each([
  [0x0000, "0", "0", "0x0p+0"],
  [0x8000, "-0", "-0", "-0x0p+0"],
  [0x3f80, "1", "1", "0x1p+0"],
  [0x42c8, "100", "100", "0x1.9p+6"],
  [0xbdcd, "-0.1", "-0.10009765625", "-0x1.9ap-4"],
  [0x4780, "65500", "65536", "0x1p+16"],
  [0x7f7f, "3.39e+38", "338953138925153547590470800371487866880", "0x1.fep+127"],
  [0xff80, "-Infinity", "-Infinity", "-Infinity"],
  [0xff81, "NaN", "NaN", "NaN"],
])("the layout of pattern %i", (bits, ...texts) => {
  expect(["shortest", "exact", "hex"].map((notation) => format(bits, { notation }))).toEqual(texts);
});

/** Text for the tie above a pattern, or a hair either side of it. */
function nearTie(layout, bits, random) {
  const tie = (layout.size(bits) + layout.size(bits + 1)) / 2n;
  const [sign, hair] = [random.pick(["", "+", "-"]), random.pick([-1n, 0n, 1n])];
  const hex = random.below(4) === 0;
  const digits = hex ? ((tie << 400n) + hair).toString(16) : String(tie * 5n ** 160n + hair);
  const point = random.below(digits.length + 1);
  const after = digits.length - point;
  const mantissa = `${digits.slice(0, point)}.${digits.slice(point)}`;
  return hex ? `${sign}0x${mantissa}p${4 * after - 560}` : `${sign}${mantissa}e${after - 160}`;
}

test("parse at the tie above every finite pattern, under every control", () => {
  const random = randomInputs(9);
  for (let bits = 0; bits < 0x7f80; bits++) {
    const [text, controls] = [nearTie(BF16, bits, random), random.environment()];
    agree(text, controls, (env) => parse(text, env), roundFraction(BF16, ...readFraction(text), controls));
  }
});

test("binary32 parse at ties, and on short decimals across and beyond the range", () => {
  const random = randomInputs(10);
  for (let i = 0; i < 10_000; i++) {
    const short = `${1 + random.below(10 ** random.below(10))}e${random.below(130) - 70}`;
    const text = i % 2 ? short : nearTie(F32, random.pattern(F32) % F32.infinity, random);
    const controls = random.environment();
    agree(text, controls, (env) => binary32.parse(text, env), roundFraction(F32, ...readFraction(text), controls));
  }
});

test.each([
  ["-0", 0x8000],
  ["0e999999999", 0],
  ["-0x0p9", 0x8000],
  [".5", 0x3f00],
  ["5.", 0x40a0],
  ["+1E1", 0x4120],
  ["0X.8P+1", 0x3f80],
  ["0x1e", 0x41f0],
  ["inf", 0x7f80],
  ["-INFINITY", 0xff80],
  ["NaN", 0x7fc0],
  ["-nan", 0xffc0],
])("%s is exact", (text, bits) => {
  agree(text, {}, (env) => parse(text, env), [bits, 0]);
});

test.each([
  "",
  " 1",
  "1 ",
  "1\n",
  ".",
  "-",
  "e5",
  ".e5",
  "1e",
  "1e+",
  "1.2.3",
  "1,5",
  "1_000",
  "1f",
  "--1",
  "0x",
  "0x.p1",
  "0x1p",
  "1p3",
  "0b1",
  "infinit",
  "nan(1)",
  "١",
])("%j is refused", (text) => {
  expect(() => parse(text)).toThrow(SyntaxError);
});

test("other bad arguments are refused", () => {
  expect(() => parse(1)).toThrow(/Expected a string/);
  expect(() => format(0, { notation: "octal" })).toThrow(/Unknown notation "octal"/);
  expect(() => format(0, "hex")).toThrow(/notation: "hex"/);
});

// Work quadratic in these lengths, or proportional to these exponents, would never finish.
test("huge text and huge exponents", () => {
  const [zeros, nines] = ["0".repeat(1e6), "9".repeat(1e6)];
  const expected = [
    [`1.00390625${zeros}`, 0x3f80],
    [`1.00390625${zeros}1`, 0x3f81],
    [`0x1.01${zeros}1`, 0x3f81],
    [`0.${zeros}1e1000001`, 0x3f80],
    [`${zeros}1${zeros}e-1000000`, 0x3f80],
    [nines, 0x7f80],
    [`1e${nines}`, 0x7f80],
    [`0x1p-${nines}`, 0],
    ["1e999999999", 0x7f80],
    ["-1e-999999999", 0x8000],
  ];
  expect(expected.map(([text]) => parse(text))).toEqual(expected.map(([, bits]) => bits));
  expect(parse("1e-999999999", { rounding: "toward-positive" })).toBe(1);
  for (const text of [`${nines}x`, `${nines}.${nines}e${nines}x`, `0x${nines}.${nines}x`]) {
    expect(() => parse(text)).toThrow(/^.{1,120}$/);
  }
});
