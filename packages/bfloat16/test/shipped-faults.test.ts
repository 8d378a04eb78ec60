// Faults that other bfloat16 libraries have shipped, each by every route into this one.
import {
  BFloat16Array,
  fma,
  fmaArrays,
  format,
  fromBigInt,
  fromBinary32,
  fromNumber,
  mul,
  narrow,
  parse,
  setBFloat16,
  toNumber,
  widen,
} from "@bfsim/bfloat16";
import { expect, test } from "vitest";

function everyRoute(value) {
  const view = new DataView(new ArrayBuffer(2));
  setBFloat16(view, 0, value);
  const array = new BFloat16Array(3).fill(value, 2);
  array[0] = value;
  array.set([value], 1);
  return new Set([fromNumber(value), view.getUint16(0), ...array.toBits(), ...BFloat16Array.of(value).toBits()]);
}

const floats = (pattern) => new Float32Array(new Uint32Array(1000).fill(pattern).buffer);
const filled = (pattern) => new Uint16Array(1000).fill(pattern);

test("a double is not rounded through binary32", () => {
  expect(everyRoute(1 + 2 ** -8 + 2 ** -40)).toEqual(new Set([0x3f81]));
});

test("an integer is not rounded twice", () => {
  expect(everyRoute(16973823)).toEqual(new Set([0x4b81]));
  expect(fromBigInt(16973823n)).toBe(0x4b81);
  expect(fromBigInt(2n ** 100n + 2n ** 92n + 1n)).toBe(0x7181);
  expect(fromBigInt(-(2n ** 64n + 3n * 2n ** 56n - 1n))).toBe(0xdf81);
  expect(() => BFloat16Array.of(2n ** 100n)).toThrow(TypeError);
});

test("a string is not rounded through a double", () => {
  expect(parse("1.00390625000000000001")).toBe(0x3f81);
  expect(parse("1.01171874999999999999")).toBe(0x3f81);
  expect(parse("0x1.0100000000000000001p0")).toBe(0x3f81);
  expect(BFloat16Array.of("1.00390625000000000001").toBits()[0]).toBe(0x3f81);
});

test("a multiply-add does not go through a wider float", () => {
  expect(fma(0x3fc0, 0x3f81, 0x8001)).toBe(0x3fc1);
  expect(fmaArrays(filled(0x3fc0), filled(0x3f81), filled(0x8001))).toEqual(filled(0x3fc1));
});

test("a NaN does not become infinity", () => {
  expect(fromBinary32(0x7f800001)).toBe(0x7fc0);
  expect(fromBinary32(0xffffffff)).toBe(0xffff);
  expect(narrow(floats(0x7f800001))).toEqual(filled(0x7fc0));
  expect(narrow(floats(0x7fffffff))).toEqual(filled(0x7fff));
});

test("NaN bits do not depend on what the engine keeps in a float", () => {
  const [payloadNaN] = new Float64Array(BigUint64Array.of(0xfff4_5678_0000_0001n).buffer);
  expect(everyRoute(payloadNaN)).toEqual(new Set([0x7fc0]));
  expect(everyRoute(toNumber(0xffa5))).toEqual(new Set([0x7fc0]));
  expect(mul(0, 0xff80)).toBe(0x7fc0);
  expect(new Set(new Uint32Array(widen(filled(0xff81)).buffer))).toEqual(new Set([0xff810000]));
});

test("a subnormal is not flushed unasked", () => {
  expect(everyRoute(2 ** -127)).toEqual(new Set([0x0040]));
  expect(narrow(floats(0x00400000))).toEqual(filled(0x0040));
  expect(mul(0x0080, 0x3f00)).toBe(0x0040);
  expect(fromNumber(2 ** -127, { flushToZero: true })).toBe(0);
});

test("no more digits are printed than needed", () => {
  expect(format(0x3f81)).toBe("1.01");
});
