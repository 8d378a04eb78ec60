// Each operation against its definition in unbounded integers, on every pair of corners.
import {
  absoluteDifference,
  bitsOf,
  doublingMulHigh,
  doublingMulLong,
  halvingAdd,
  halvingSub,
  isSigned,
  rangeOf,
  saturatingAdd,
  saturatingSub,
  set,
  shiftBy,
  signed,
  unsigned,
  x,
} from "@bfsim/behaviour";
import { Machine } from "@bfsim/core";
import { defineInstruction, definePlugin, modes } from "@bfsim/registry";
import { describe, expect, test } from "vitest";

const QC = { setsQc: true };

function corners(type) {
  const [least, greatest] = rangeOf(type);
  const width = BigInt(bitsOf(type));
  const near = [least, least / 2n, -width, 0n, width, greatest / 2n, greatest].flatMap((n) => [n - 1n, n, n + 1n]);
  return [...new Set(near)].filter((n) => n >= least && n <= greatest);
}

/** `exact` gives the result before it is saturated, which must set FPSR.QC just when it changes it. */
function check(types, operation, exact) {
  const result = operation(x(1, types[0]), x(2, types[1]));
  const instruction = defineInstruction({
    syntax: "probe",
    encoding: "0".repeat(32),
    requires: { features: [], mode: modes.any },
    behaviour: () => set(x(0, result.type), result),
  });
  const machine = new Machine({ plugins: [definePlugin({ name: "probe", instructions: [instruction] })] });
  const { state } = machine;
  const [least, greatest] = rangeOf(result.type);
  const wrong = [];
  for (const a of corners(types[0])) {
    for (const b of corners(types[1])) {
      state.set("x1", BigInt.asUintN(64, a));
      state.set("x2", BigInt.asUintN(64, b));
      state.set("fpsr", 0n);
      machine.run([0]);
      const whole = exact(a, b);
      const nearest = whole < least ? least : whole > greatest ? greatest : whole;
      const isRight = state.get("x0") === BigInt.asUintN(bitsOf(result.type), nearest);
      if (!isRight || BigInt(state.get("fpsr")) !== (nearest === whole ? 0n : 1n << 27n)) wrong.push([a, b]);
    }
  }
  expect(wrong).toEqual([]);
}

/** Past 200 places, a shift changes nothing more that can be seen. */
function shifted(value, amount, rounds) {
  if (amount >= 0n) return value << (amount > 200n ? 200n : amount);
  const places = amount < -200n ? 200n : -amount;
  return (value + (rounds ? 1n << (places - 1n) : 0n)) >> places;
}

describe.each(["i8", "u8", "i64", "u64"])("%s", (type) => {
  const same = [type, type];
  const mixed = [type, (isSigned(type) ? unsigned : signed)(type)];
  const byAmount = [type, signed(type)];
  const wrap = (n) => (isSigned(type) ? BigInt.asIntN : BigInt.asUintN)(bitsOf(type), n);

  test.each([
    ["absoluteDifference", absoluteDifference, same, {}, (a, b) => (a > b ? a - b : b - a)],
    ["halvingAdd", halvingAdd, same, {}, (a, b) => (a + b) >> 1n],
    ["halvingAdd", halvingAdd, same, { rounds: true }, (a, b) => (a + b + 1n) >> 1n],
    ["halvingSub", halvingSub, same, {}, (a, b) => wrap((a - b) >> 1n)],
    ["saturatingAdd", saturatingAdd, same, QC, (a, b) => a + b],
    ["saturatingSub", saturatingSub, same, QC, (a, b) => a - b],
    ["saturatingAdd", saturatingAdd, mixed, QC, (a, b) => a + b],
    ["saturatingSub", saturatingSub, mixed, QC, (a, b) => a - b],
    ["shiftBy", shiftBy, byAmount, {}, (a, b) => wrap(shifted(a, b, false))],
    ["shiftBy", shiftBy, byAmount, { rounds: true, saturates: true, ...QC }, (a, b) => shifted(a, b, true)],
  ])("%s, case %#", (_, operation, types, options, exact) => check(types, (a, b) => operation(a, b, options), exact));
});

describe.each(["i16", "i32"])("doubling multiplies of %s", (type) => {
  const width = BigInt(bitsOf(type));
  const multiply = (operation, options, exact) => check([type, type], (a, b) => operation(a, b, options(a)), exact);

  test("long", () =>
    multiply(
      doublingMulLong,
      () => QC,
      (a, b) => 2n * a * b,
    ));
  test("high", () =>
    multiply(
      doublingMulHigh,
      () => QC,
      (a, b) => (2n * a * b) >> width,
    ));
  test("high, rounded and subtracted", () =>
    multiply(
      doublingMulHigh,
      (addend) => ({ addend, rounds: true, subtracts: true, ...QC }),
      (a, b) => ((a << width) - 2n * a * b + (1n << (width - 1n))) >> width,
    ));
});
