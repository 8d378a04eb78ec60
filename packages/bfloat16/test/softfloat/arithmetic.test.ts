import * as softfloat from "@bfsim/bfloat16/softfloat";
import { describe, expect, test } from "vitest";
import { agree } from "../inputs.js";
import * as approximations from "../referee/approximations.js";
import * as operations from "../referee/operations.js";
import { MODES } from "../referee/rounding.js";
import { FORMATS, OPERATIONS, repeat } from "./corners.js";

const referee = { ...operations, ...approximations };
const UNARY = ["sqrt", "negate", "abs", "logB", "reciprocalEstimate", "reciprocalSqrtEstimate", "reciprocalExponent"];
const BINARY = [
  "add",
  "sub",
  "mul",
  "div",
  "mulExtended",
  "min",
  "max",
  "minNum",
  "maxNum",
  "absMin",
  "absMax",
  "reciprocalStep",
  "reciprocalSqrtStep",
];
/** No instruction has these in BFloat16, whose precision is less than theirs. */
const ESTIMATES = ["reciprocalEstimate", "reciprocalSqrtEstimate"];

describe.each(FORMATS)("%s agrees with the referee under every control", (formatName, format, layout) => {
  const check = (name, controls, ...operands) =>
    agree(
      operands,
      controls,
      (env) => OPERATIONS[name](format, ...operands, env),
      referee[name](layout, controls, ...operands),
    );

  test.each(UNARY.filter((name) => formatName !== "BFloat16" || !ESTIMATES.includes(name)))("%s", (name) => {
    repeat(200, (random, controls) => check(name, controls, random.operand(layout)));
  });

  test.each(BINARY)("%s", (name) => {
    repeat(400, (random, controls) => {
      const a = random.operand(layout);
      check(name, controls, a, random.partner(layout, a));
    });
  });

  test("mulAdd, with addends that cancel the product or lie at its last bit", () => {
    repeat(1600, (random, controls) => {
      const a = random.operand(layout);
      const b = random.partner(layout, a);
      const product = softfloat.mul(format, a, b);
      check("mulAdd", controls, random.pick([random.nudged, random.partner])(layout, product), a, b);
    });
  });

  test.each(MODES)("at and beside ties, and at the edges of the normal range, %s", (rounding) => {
    const { pattern, normal, infinity, sign, quiet, fractionBits } = layout;
    const [last, one] = [pattern(1), (infinity - normal) / pattern(2)];
    const halfUnit = one - pattern(fractionBits + 1) * normal;
    const [aboveOne, belowOne] = [one + last, one - last - last];
    for (const controls of [{ rounding }, { rounding, alternateHandling: true, flushToZero: true }]) {
      for (const a of [one, aboveOne, sign + one]) {
        for (const b of [halfUnit - last, halfUnit, halfUnit + last]) check("add", controls, a, b);
        // The product is short of half a unit by less than a double holds, in binary64.
        check("mulAdd", controls, a, halfUnit + last, belowOne);
      }
      check("mul", controls, one + quiet, one + pattern(3));
      for (const a of [normal, normal + last, infinity - last]) {
        for (const b of [belowOne, one - last, aboveOne])
          for (const name of ["mul", "div"]) check(name, controls, a, b);
      }
    }
  });

  test("scale", () => {
    repeat(400, (random, controls) => {
      const a = random.operand(layout);
      const power = random.pick([1, -1]) * random.below(random.pick([4, 60, 2 ** layout.exponentBits, 5000]));
      agree(
        [a, power],
        controls,
        (env) => softfloat.scale(format, a, power, env),
        referee.scale(power)(layout, controls, a),
      );
    });
  });

  test("comparisons", () => {
    repeat(400, (random, controls) => {
      const a = random.operand(layout);
      const b = random.partner(layout, a);
      const [order, quiet] = referee.compare(layout, controls, a, b, false);
      const [, signalling] = referee.compare(layout, controls, a, b, true);
      const nzcv = { [-1]: 0b1000, 0: 0b0110, 1: 0b0010 }[order] ?? 0b0011;
      const call =
        (name, ...rest) =>
        (env) =>
          OPERATIONS[name](format, a, b, ...rest, env);
      agree([a, b], controls, call("compare", false), [nzcv, quiet]);
      agree([a, b], controls, call("compare", true), [nzcv, signalling]);
      agree([a, b], controls, call("equal"), [order === 0, quiet]);
      agree([a, b], controls, call("unordered"), [order === undefined, quiet]);
      agree([a, b], controls, call("greater"), [order > 0, signalling]);
      agree([a, b], controls, call("greaterOrEqual"), [order >= 0, signalling]);
    });
  });
});

test("fromFpcr reads FZ16 and AHP", () => {
  expect(softfloat.fromFpcr(1 << 19)).toMatchObject({ flushBinary16: true, alternativeBinary16: false });
  expect(softfloat.fromFpcr(1 << 26)).toMatchObject({ flushBinary16: false, alternativeBinary16: true });
});

test("patterns and formats of the wrong kind are refused", () => {
  const { add, BFLOAT16, BINARY16, BINARY32, BINARY64 } = softfloat;
  expect(() => add(BINARY64, 1, 1n)).toThrow("Expected an unsigned bigint of 64 bits, but got the number 1");
  expect(() => add(BINARY64, 1n, -1n)).toThrow("but got the bigint -1");
  expect(() => add(BINARY32, 1n, 1)).toThrow("Expected a binary32 pattern as a number, but got the bigint 1");
  expect(() => add(BINARY16, 0x10000, 1)).toThrow("Expected a bit pattern of 16 bits");
  expect(() => add(1, 2, 3)).toThrow("Expected the format BFLOAT16, BINARY16, BINARY32 or BINARY64, but got 1");
  expect(() => softfloat.mulAddWide(BINARY32, 0, 0, 0)).toThrow("BFLOAT16 or BINARY16, but got binary32");
  expect(() => softfloat.trigMulAdd(BFLOAT16, 0, 0, 0)).toThrow("but got BFloat16");
  expect(() => softfloat.toFixed(BINARY32, 0, { bits: 32 })).toThrow("fraction bits from 0 to 64, but got undefined");
  expect(() => softfloat.scale(BINARY16, 0, 0.5)).toThrow("integer power of two");
});
