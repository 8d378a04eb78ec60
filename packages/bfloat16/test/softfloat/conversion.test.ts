import * as softfloat from "@bfsim/bfloat16/softfloat";
import { describe, test } from "vitest";
import { agree } from "../inputs.js";
import * as conversions from "../referee/conversions.js";
import { decode } from "../referee/operations.js";
import { F64, MODES, roundFraction } from "../referee/rounding.js";
import { readFraction } from "../referee/text.js";
import { FORMATS, OPERATIONS, repeat } from "./corners.js";

const referee = { ...conversions };

describe.each(FORMATS)("%s agrees with the referee under every control", (name, format, layout) => {
  test.each(FORMATS.filter(([other]) => other !== name))("convert to %s", (_, to, toLayout) => {
    const bias = 2 ** (toLayout.exponentBits - 1) - 1;
    repeat(600, (random, controls) => {
      const edge = random.pick([bias + random.below(3), 1 - bias - random.below(toLayout.fractionBits + 3)]);
      const a = random.pick([random.operand(layout), random.withExponent(layout, edge)]);
      agree(
        a,
        controls,
        (env) => softfloat.convert(to, format, a, env),
        referee.convert(layout, toLayout, controls, a),
      );
    });
  });

  test("rounding to whole numbers and to fixed point", () => {
    repeat(600, (random, controls) => {
      const [rounding, raises, bits] = [random.pick(MODES), random.pick([true, false]), random.pick([16, 32, 64])];
      const fractionBits = random.pick([0, 0, random.below(bits + 1)]);
      const exponent = random.pick([random.below(66) - 2, random.below(4) - 2, bits - random.below(3)]) - fractionBits;
      const a = random.below(3) === 0 ? random.operand(layout) : random.withExponent(layout, exponent);
      const check = (operation, ...rest) =>
        agree(
          [operation, a, ...rest],
          controls,
          (env) => OPERATIONS[operation](format, a, ...rest, env),
          referee[operation](layout, controls, a, ...rest),
        );
      check("roundToIntegral", rounding, raises);
      check("toFixed", { bits, signed: random.pick([true, false]), fractionBits, rounding });
      if (format.width > 16) check("roundToIntegralWithin", rounding, Math.max(bits, 32));
    });
  });

  test("fromFixed", () => {
    repeat(600, (random, controls) => {
      const leading = random.integer(layout.fractionBits + 2) << BigInt(random.below(63 - layout.fractionBits));
      const value =
        random.pick([leading + random.pick([-1n, 0n, 1n]), random.integer(random.below(65))]) * random.pick([1n, -1n]);
      const fractionBits = random.pick([0, random.below(65)]);
      const expected = roundFraction(layout, value, 1n << BigInt(fractionBits), controls);
      agree([value, fractionBits], controls, (env) => softfloat.fromFixed(format, value, fractionBits, env), expected);
    });
  });

  test("parse, at and beside ties", () => {
    const places = layout.unit.toString(2).length - 1;
    repeat(160, (random, controls) => {
      const bits = random.operand(layout) % layout.infinity;
      const tie = (layout.size(bits) + layout.size(bits + layout.pattern(1))) / 2n;
      const [sign, offset] = [random.pick(["", "-"]), random.pick([-1n, 0n, 1n])];
      const text =
        sign +
        random.pick([
          `${tie * 5n ** BigInt(places) * 10n ** 40n + offset}e-${places + 40}`,
          `0x${(tie * 256n + offset).toString(16)}p-${places + 8}`,
          `${1 + random.below(1e9)}e${random.below(3000) - 1500}`,
          `${random.below(100)}.${1 + random.below(1000)}`,
        ]);
      agree(
        text,
        controls,
        (env) => softfloat.parse(format, text, env),
        roundFraction(layout, ...readFraction(text), controls),
      );
    });
    agree("-0", {}, (env) => softfloat.parse(format, "-0", env), [layout.sign, 0]);
    agree("inf", {}, (env) => softfloat.parse(format, "inf", env), [layout.infinity, 0]);
    agree("nan", {}, (env) => softfloat.parse(format, "nan", env), [layout.infinity + layout.quiet, 0]);
  });

  test("fromNumber and toNumber", () => {
    const doubles = new DataView(new ArrayBuffer(8));
    repeat(200, (random, controls) => {
      const bits = random.operand(F64);
      const { nan, infinite, zero, value } = decode(F64, bits);
      doubles.setBigUint64(0, bits);
      if (!nan && !infinite && !zero) {
        const expected = roundFraction(layout, value, F64.unit, controls);
        agree(bits, controls, (env) => softfloat.fromNumber(format, doubles.getFloat64(0), env), expected);
      }
      const a = random.operand(layout);
      doubles.setBigUint64(0, referee.convert(layout, F64, {}, a)[0]);
      agree(a, {}, () => softfloat.toNumber(format, a), [doubles.getFloat64(0), 0]);
    });
    agree("NaN", {}, (env) => softfloat.fromNumber(format, Number.NaN, env), [layout.infinity + layout.quiet, 0]);
  });
});

test("toJavaScriptInt32 agrees with the referee", () => {
  repeat(800, (random, controls) => {
    const a = random.pick([random.operand(F64), random.withExponent(F64, random.pick([31, random.below(90)]))]);
    const compute = (env) => Object.values(softfloat.toJavaScriptInt32(a, env)).join(", ");
    agree(a, controls, compute, referee.toJavaScriptInt32(controls, a));
  });
});
