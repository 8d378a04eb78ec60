import * as softfloat from "@bfsim/bfloat16/softfloat";
import { describe, test } from "vitest";
import { agree } from "../inputs.js";
import * as products from "../referee/products.js";
import { F32 } from "../referee/rounding.js";
import { FORMATS, OPERATIONS, repeat } from "./corners.js";

const referee = { ...products };

const [bfloat16, binary16, binary32] = FORMATS;

describe.each([bfloat16, binary16])("%s factors agree with the referee under every control", (_, format, layout) => {
  const check = (name, controls, ...operands) =>
    agree(
      [name, ...operands],
      controls,
      (env) => OPERATIONS[name](format, ...operands, env),
      referee[name](layout, controls, ...operands),
    );

  test("widening multiply-adds and dot products", () => {
    repeat(800, (random, controls) => {
      const a0 = random.operand(layout);
      const b0 = random.partner(layout, a0);
      const [a1, b1] = [a0, b0].map((other) => random.pick([random.nudged, random.partner])(layout, other));
      const addend = random.pick([random.nudged, random.partner])(F32, softfloat.mulAddWide(format, 0, a0, b0));
      check("mulAddWide", controls, addend, a0, b0);
      check("mulAddWideZa", controls, addend, a0, b0);
      check("dot", controls, a0, a1, b0, b1);
      check("dotAdd", controls, addend, a0, a1, b0, b1);
    });
  });
});

/** Any bits, but the format fields are seldom reserved and the scales are often small. */
function drawFpmr(random) {
  const encoding = () => BigInt(random.below(40) === 0 ? random.below(8) : random.below(2));
  const others = random.integer(38) & random.pick([~0x1ffn, 0x3_0303_c000n, 0xc000n]);
  return others | encoding() | (encoding() << 3n) | (encoding() << 6n);
}

describe("FP8 agrees with the referee under every control", () => {
  test.each([bfloat16, binary16])("to %s", (_, format, layout) => {
    repeat(1600, (random, controls) => {
      const [byte, source, fpmr] = [random.below(256), random.pick([1, 2]), drawFpmr(random)];
      const compute = (env) => softfloat.fromFp8(format, byte, source, softfloat.fromFpmr(fpmr), env);
      agree([byte, source, fpmr], controls, compute, referee.fromFp8(layout, controls, byte, source, fpmr));
    });
  });

  test.each([bfloat16, binary16, binary32])("from %s", (_, format, layout) => {
    repeat(1600, (random, controls) => {
      const a = random.pick([random.operand(layout), random.withExponent(layout, random.below(36) - 19)]);
      const fpmr = drawFpmr(random);
      const compute = (env) => softfloat.toFp8(format, a, softfloat.fromFpmr(fpmr), env);
      agree([a, fpmr], controls, compute, referee.toFp8(layout, controls, a, fpmr));
    });
  });

  test.each([binary16, binary32])("in dot products into %s", (_, format, layout) => {
    repeat(2000, (random, controls) => {
      const [length, fpmr] = [random.pick([1, 2, 4, 8]), drawFpmr(random)];
      const mode = softfloat.fromFpmr(fpmr);
      // The largest and smallest values make sums that no double holds.
      const byte = () =>
        random.pick([0, 0, 1, 2, 0x78, 0x7b, random.below(0x7c), random.below(0x80)]) + random.pick([0, 0x80]);
      const [a, b] = [Array.from({ length }, byte), Array.from({ length }, byte)];
      const addend = random.pick([random.nudged, random.partner])(layout, softfloat.fp8DotAdd(format, 0, a, b, mode));
      const compute = (env) => softfloat.fp8DotAdd(format, addend, a, b, mode, env);
      agree([addend, a, b, fpmr], controls, compute, referee.fp8DotAdd(layout, controls, addend, a, b, fpmr));
    });
  });
});
