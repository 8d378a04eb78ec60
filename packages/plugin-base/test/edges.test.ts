// Random values seldom carry past bit 31, overflow or give zero. Here each operation meets every pair of
// values that do, and is compared with its definition on unbounded integers.

import { describe, expect, test } from "vitest";
import { loaded } from "./machine.js";

const EDGES = [0n, 1n, 2n, 31n, 32n, 33n, 63n, 0x80n, 0xffffn, 2n ** 31n - 1n, 2n ** 31n, 2n ** 32n, 2n ** 63n - 1n]
  .concat(0x1234_5678_9abc_def1n)
  .flatMap((value) => [value, BigInt.asUintN(64, ~value)]);

describe.each([
  ["w", 32],
  ["x", 64],
])("%s registers", (r, bits) => {
  const size = BigInt(bits);
  const unsigned = (value) => BigInt.asUintN(bits, value);
  const signed = (value) => BigInt.asIntN(bits, value);
  const digits = (value) => value.toString(2).padStart(bits, "0");
  const rotate = (value, amount) => (value >> amount) | (value << (size - amount));
  const addFlags = (a, b, carry) => {
    const sum = unsigned(a + b + carry);
    const flags = [signed(sum) < 0n, sum === 0n, sum !== a + b + carry, signed(sum) !== signed(a) + signed(b) + carry];
    return BigInt(`0b${flags.map(Number).join("")}`) << 28n;
  };

  function check(source, result, define, nzcv = 0n) {
    const machine = loaded(source.replace(/\br(?=\d)/g, r));
    const { state } = machine;
    const start = state.get("pc");
    const wrong = [];
    for (const a of EDGES) {
      for (const b of EDGES) {
        for (const [name, value] of Object.entries({ pc: start, x1: a, x2: b, nzcv })) state.set(name, value);
        machine.resume();
        if (state.get(result) !== unsigned(define(unsigned(a), unsigned(b)))) wrong.push([a, b]);
      }
    }
    expect(wrong).toEqual([]);
  }

  test.each([
    ["add r1, r1, r2", (a, b) => a + b],
    ["sub r1, r1, r2", (a, b) => a - b],
    ["sub r1, r1, #1", (a) => a - 1n],
    ["add r1, r1, r2, lsl #31", (a, b) => a + (b << 31n)],
    ["sub r1, r1, r2, asr #31", (a, b) => a - (signed(b) >> 31n)],
    ["add r1, r1, w2, sxtb #4", (a, b) => a + 16n * BigInt.asIntN(8, b)],
    ["add r1, r1, w2, sxtw #1", (a, b) => a + 2n * BigInt.asIntN(32, b)],
    ["sbc r1, r1, r2", (a, b) => a - b - 1n],
    ["eon r1, r1, r2, ror #7", (a, b) => a ^ ~rotate(b, 7n)],
    ["lsl r1, r1, r2", (a, b) => a << (b % size)],
    ["lsr r1, r1, r2", (a, b) => a >> (b % size)],
    ["asr r1, r1, r2", (a, b) => signed(a) >> (b % size)],
    ["ror r1, r1, r2", (a, b) => rotate(a, b % size)],
    ["extr r1, r1, r2, #0", (_, b) => b],
    ["madd r1, r1, r2, r1", (a, b) => a + a * b],
    ["msub r1, r1, r2, r2", (a, b) => b - a * b],
    ["udiv r1, r1, r2", (a, b) => (b ? a / b : 0n)],
    ["sdiv r1, r1, r2", (a, b) => (b ? signed(a) / signed(b) : 0n)],
    ["csinc r1, r1, r2, eq", (_, b) => b + 1n],
    ["csneg r1, r1, r2, eq", (_, b) => -b],
    ["clz r1, r1", (a) => BigInt(/^0*/.exec(digits(a))[0].length)],
    ["cls r1, r1", (a) => BigInt(/^(0+|1+)/.exec(digits(a))[0].length - 1)],
    ["rbit r1, r1", (a) => BigInt(`0b${[...digits(a)].reverse().join("")}`)],
  ])("%s", (source, define) => check(source, "x1", define));

  if (bits === 64)
    test.each([
      ["smull x1, w1, w2", (a, b) => BigInt.asIntN(32, a) * BigInt.asIntN(32, b)],
      ["umsubl x1, w1, w2, x1", (a, b) => a - BigInt.asUintN(32, a) * BigInt.asUintN(32, b)],
      ["smulh x1, x1, x2", (a, b) => (signed(a) * signed(b)) >> 64n],
      ["umulh x1, x1, x2", (a, b) => (a * b) >> 64n],
    ])("%s", (source, define) => check(source, "x1", define));

  test.each([
    ["cmn r1, r2", (a, b) => addFlags(a, b, 0n)],
    ["cmp r1, r2", (a, b) => addFlags(a, unsigned(~b), 1n)],
    ["cmp r1, #0", (a) => addFlags(a, unsigned(-1n), 1n)],
    ["adcs r1, r1, r2", (a, b) => addFlags(a, b, 1n)],
    ["ccmp r1, r2, #5, hs", (a, b) => addFlags(a, unsigned(~b), 1n)],
    ["ccmp r1, r2, #5, lo", () => 5n << 28n],
    ["tst r1, r2", (a, b) => addFlags(a & b, 0n, 0n)],
  ])("the flags of %s, with C set before", (source, define) => check(source, "nzcv", define, 1n << 29n));
});
