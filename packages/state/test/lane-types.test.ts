import { expect, test } from "vitest";
import { State } from "../src/index.js";

const stateOf = (json) => State.fromJSON({ vl: 128, svl: 128, ...json });

test.each([
  ["i8", -128, "80"],
  ["u8", 255, "ff"],
  ["i16", -2, "feff"],
  ["u16", 65535, "ffff"],
  ["i32", -20, "ecffffff"],
  ["u32", 2 ** 32 - 1, "ffffffff"],
  ["i64", -2, "feffffffffffffff"],
  ["u64", 2 ** 40, "0000000000010000"],
  ["bf16", 1.5, "c03f"],
  ["f16", 65504, "ff7b"],
  ["f16", 2 ** -24, "0100"],
  ["f16", -Infinity, "00fc"],
  ["f32", 1.5, "0000c03f"],
  ["f64", 0.1, "9a9999999999b93f"],
  ["f64", -0, "0000000000000080"],
])("a lane of %s holds %d as %s", (type, value, bytes) => {
  const state = stateOf({ [`z1.${type}`]: value });
  state.setLanes(`z2.${type}`, [value]);
  const whole = bytes.repeat(32 / bytes.length);
  expect(state.toJSON()).toMatchObject({ z1: whole, z2: whole });
  expect(state.lanes(`z1.${type}`)[1]).toBe(value);
});

test("text is rounded once, and 0x gives bits", () => {
  // Just past the tie between 1 and its successor, by less than a binary64 can show.
  expect(stateOf({ "z0.f16": "1.00048828125000000000001" }).bits("z0.h")[0]).toBe(0x3c01);
  expect(stateOf({ "z0.i16": "0xffff" }).lanes("z0.i16")[0]).toBe(-1);
  expect(stateOf({ "z0.f64": "0x3ff0000000000000" }).lanes("z0.f64")).toEqual([1, 1]);
});

test("ZA and ZT0 have typed lanes, and a bare size keeps its meaning", () => {
  const state = stateOf({ "za1.i32[2]": -1, "zt0.u8": 3, "z0.h": 1, "z1.s": -20, "z2.d": -1 });
  expect(state.toJSON()).toMatchObject({
    "za[9]": "ff".repeat(16),
    zt0: "03".repeat(64),
    z0: "803f".repeat(8),
    z1: "0000a0c1".repeat(4),
    z2: "ff".repeat(16),
  });
  expect(() => state.lanes("z2.u64")).toThrow("z2.u64 lane 0: 18446744073709551615 does not fit in a number");
});

test.each([
  [{ "z0.i8": 128 }, "z0.i8 lane 0: expected an integer from -128 to 127"],
  [{ "z0.u16": [1, -1] }, "z0.u16 lane 1: expected an integer from 0 to 65535"],
  [{ "z0.i32": 1.5 }, "expected an integer"],
  [{ "z0.f8": 1 }, "its lanes may be b, h, s, d, bf16"],
  [{ "p0.i32": 1 }, /its lanes may be b, h, s, d$/],
  [{ "za0.s": 1, "za0.i32": 1 }, "za0.s is given twice"],
])("refuses %j", (json, message) => {
  expect(() => stateOf(json)).toThrow(message);
});
