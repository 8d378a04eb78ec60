import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import * as bf16 from "@bfsim/bfloat16";
import { mulAddWide } from "@bfsim/bfloat16/arm";
import * as binary32 from "@bfsim/bfloat16/binary32";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { ALL_PATTERNS, randomInputs } from "./inputs.js";
import { BF16, F32 } from "./referee/rounding.js";

const { BFloat16Array } = bf16;
const firstDifference = (actual, expected) =>
  actual.length === expected.length ? actual.findIndex((x, i) => x !== expected[i]) : "length";

/** Ordinary values with none, a few or many awkward ones among them, so that flags differ from array to array. */
function patterns(random, format, length) {
  const rarity = random.pick([1, 50, length, 1e9]);
  const fraction = random.pick([() => 0, () => random.below(format.normal)]);
  const ordinary = () => random.pick([0, format.sign]) + (126 + random.below(3)) * format.normal + fraction();
  const Type = format === F32 ? Uint32Array : Uint16Array;
  return Type.from({ length }, () => (random.below(rarity) === 0 ? random.pattern(format) : ordinary()));
}

const narrowBits = (words, out, env) => bf16.narrow(new Float32Array(words.buffer), out, env);

describe.each([
  ["narrow", narrowBits, bf16.fromBinary32, [F32]],
  ["addArrays", bf16.addArrays, bf16.add, [BF16, BF16]],
  ["subArrays", bf16.subArrays, bf16.sub, [BF16, BF16]],
  ["mulArrays", bf16.mulArrays, bf16.mul, [BF16, BF16]],
  ["divArrays", bf16.divArrays, bf16.div, [BF16, BF16]],
  ["fmaArrays", bf16.fmaArrays, bf16.fma, [BF16, BF16, BF16]],
])("%s", (_, bulk, scalar, formats) => {
  test("gives the scalar function's bits and flags", () => {
    const random = randomInputs(12);
    for (let round = 0; round < 300; round++) {
      const length = round < 4 ? 40_003 : random.below(700);
      const inputs = formats.map((format) => patterns(random, format, length));
      const controls = round % 3 === 0 ? undefined : { ...random.environment(), flags: random.pick([0, 0, 0x10]) };
      const [bulkEnv, scalarEnv] = controls ? [{ ...controls }, { ...controls }] : [];
      const expected = Uint16Array.from({ length }, (_, i) => scalar(...inputs.map((input) => input[i]), scalarEnv));
      expect(firstDifference(bulk(...inputs, undefined, bulkEnv), expected), JSON.stringify(controls)).toBe(-1);
      expect(bulkEnv).toEqual(scalarEnv);
    }
  });
});

test("widen keeps every pattern", () => {
  const words = new Uint32Array(bf16.widen(Uint16Array.from(ALL_PATTERNS).subarray(1)).buffer);
  expect(
    firstDifference(
      words,
      ALL_PATTERNS.slice(1).map((bits) => bits * 0x10000),
    ),
  ).toBe(-1);
});

test.each([5, 40_003])("%i elements at odd offsets, in place, or overlapping", (length) => {
  const bits = patterns(randomInputs(13), BF16, length);
  const doubled = bits.map((x) => bf16.add(x, x));
  for (const [from, to] of [
    [1, 1],
    [2, 2],
    [0, 2],
    [2, 0],
    [1, 4],
    [2, 3],
  ]) {
    const memory = new Uint8Array(2 * length + 4);
    memory.set(new Uint8Array(bits.buffer), from);
    const [input, out] = [from, to].map((offset) => new BFloat16Array(memory.buffer, offset, length));
    expect(firstDifference(new Uint32Array(bf16.widen(input).buffer), Array.from(bits, bf16.toBinary32))).toBe(-1);
    expect(bf16.addArrays(input, input, out) === out).toBe(true);
    expect(firstDifference(out.toBits(), doubled)).toBe(-1);
  }
  const floats = new Float32Array(length);
  const front = new Uint16Array(floats.buffer, 0, length);
  front.set(doubled);
  expect(firstDifference(bf16.narrow(bf16.widen(front, floats), front), doubled)).toBe(-1);
});

test("dot is a chain of widening multiply-adds, with or without an environment", () => {
  const random = randomInputs(14);
  for (let round = 0; round < 20_000; round++) {
    const length = random.below(5);
    const [a, b] = [0, 1].map(() => Uint16Array.from({ length }, () => random.pattern(BF16)));
    const [bulkEnv, scalarEnv] = round % 4 ? [] : [0, 1].map(() => randomInputs(round + 1).environment());
    const expected = binary32.toNumber(a.reduce((sum, x, i) => mulAddWide(sum, x, b[i], scalarEnv), 0));
    const actual = bf16.dot(a, b, bulkEnv);
    if (!Object.is(actual, expected) || bulkEnv?.flags !== scalarEnv?.flags)
      expect([actual, bulkEnv]).toEqual([expected, scalarEnv]);
  }
  expect(bf16.dot(BFloat16Array.of(256, 1, 3), BFloat16Array.of(256, 1, -0.5))).toBe(65535.5);
});

test("arrays of the wrong kind or length are refused by name", () => {
  const [two, three] = [new Uint16Array(2), new Uint16Array(3)];
  expect(() => bf16.narrow(new Int32Array(2))).toThrow(
    "Expected values to be a Float32Array or Float64Array, but got Int32Array",
  );
  expect(() => bf16.widen([1])).toThrow(/bits to be a Uint16Array or BFloat16Array/);
  expect(() => bf16.addArrays(two, three)).toThrow("Expected b to have 2 elements, but it has 3");
  expect(() => bf16.addArrays(two, two, three)).toThrow(/out to have 2/);
  expect(() => bf16.addArrays(two, two, { rounding: "odd" })).toThrow(/out to be a/);
  expect(() => bf16.dot(two)).toThrow(/b to be a/);
  const ones = new Uint16Array(1000).fill(0x3f80);
  expect(() => bf16.addArrays(ones, ones, undefined, { rounding: "up" })).toThrow(/Unknown rounding mode/);
});

test("a host without WebAssembly gets the same results", () => {
  const root = fileURLToPath(new URL("../../..", import.meta.url));
  const contents = `import { narrow, widen } from "@bfsim/bfloat16";
    console.log([typeof WebAssembly, ...new Set(widen(narrow(new Float32Array(1000).fill(0.1))))].join(" "));`;
  const [{ text }] = buildSync({
    stdin: { contents, resolveDir: root },
    tsconfig: `${root}/tsconfig.json`,
    bundle: true,
    write: false,
  }).outputFiles;
  const { stdout } = spawnSync(process.execPath, ["--jitless", "-"], { input: text, encoding: "utf8" });
  expect(stdout).toBe("undefined 0.10009765625\n");
});
