import * as arm from "@bfsim/bfloat16/arm";
import { abs, add, div, max, maxNum, min, minNum, mul, mulAdd, negate, sqrt, sub } from "@bfsim/bfloat16/binary32";
import { explainOperation, operationFormats, renderExplanation } from "@bfsim/explain";
import { expect, test } from "vitest";
import { describeBits } from "../src/arithmetic/formats.js";
import { KNOWN_OPERATIONS } from "../src/arithmetic/operations.js";
import { flagBits } from "../src/flags.js";
import { cornerOf, dataLines, FPCR_CONTROLS, randomWords } from "./inputs.js";

/** The result and flags alone, without the search for other settings. */
function derive(name, bits, fpcr) {
  const formats = operationFormats[name];
  const base = name.replace(/-(za|f32)$/, "");
  const known = KNOWN_OPERATIONS.find((each) => each.name === base && each.operands.join() === formats.join());
  const operands = formats.map((format, at) => describeBits(format, BigInt(bits[at])));
  const calculations = known.calculate(operands, { fpcr, fpmr: 0n, inZa: name.endsWith("-za") });
  return [calculations.at(-1).result.bits, flagBits(calculations.flatMap(({ flags }) => flags))];
}

const RECORDED =
  "add sub mul muladd min max minnum maxnum narrow muladd-wide dotadd add-za sub-za muladd-za muladd-wide-za";

test.each(RECORDED.split(" "))("%s agrees with every third recorded case", (name) => {
  const lines = dataLines(`scalar/${name}.txt.gz`).filter((_, at) => at % 3 === 0);
  const wrong = lines.filter((line) => {
    const [fpcr, ...rest] = line.split(" ").map((digits) => Number.parseInt(digits, 16));
    return derive(name, rest, fpcr).join() !== rest.slice(-2).join();
  });
  expect(lines.length).toBeGreaterThan(1000);
  expect(wrong.slice(0, 5)).toEqual([]);
});

const BINARY32 = { add, sub, mul, mulAdd, min, max, minNum, maxNum, negate, div, sqrt, abs };

test.each(Object.entries(BINARY32))("binary32 %s", (operation, execute) => {
  const random = randomWords(7);
  const name = `${operation.toLowerCase()}-f32`;
  for (let round = 0; round < 2000; round++) {
    const fpcr = random() & FPCR_CONTROLS;
    const bits = operationFormats[name].map(() => Number(cornerOf(random, "f32")));
    const environment = arm.fromFpcr(fpcr);
    const executed = [execute(...bits, environment), environment.flags];
    if (derive(name, bits, fpcr).join() !== executed.join()) expect.fail(`${name} ${bits} under ${fpcr}`);
  }
});

test("a tie, and the one setting that changes it", () => {
  expect(renderExplanation(explainOperation("add", ["1", "0x3b80"]))).toBe(`add = 1 (0x3f80)
  from    1 (0x3f80)
          0.00390625 (0x3b80)
  fpcr    0x0 (the defaults)
  flags   IXC (inexact)

add  1 + 0.00390625
  exact   1.00390625, 0.5 of the way up
  below   1 (0x3f80)
  above   1.0078125 (0x3f81)
  rule    A tie goes to the even neighbour, whose last bit is 0: the one below.
  result  1 (0x3f80)

With other FPCR settings
  RMode=RP  1.0078125 (0x3f81), IXC`);
});

test("a dot product shows each rounding to odd, or with EBF its two roundings", () => {
  const operands = ["1", "0x3380", "0", "0x3e80", "0"];
  const { calculations, result, alternatives } = explainOperation("dotadd", operands);
  expect(calculations.map(({ rules }) => rules.at(-1).name)).toEqual(["exact", "zero-sign", "exact", "round-to-odd"]);
  expect(result.bits).toBe(0x3f80_0001);
  expect(alternatives.map(({ settings, result }) => [settings, result.bits])).toEqual([[["EBF=1"], 0x3f80_0000]]);
  expect(explainOperation("dotadd", operands, { fpcr: 0x2000 }).calculations).toHaveLength(2);
});

test.each([
  ["div-f32", ["1", "5"], "0.2"],
  ["div-f32", ["-1", "3"], "-0.3333333333333333333333333333…"],
  ["sqrt-f32", ["2"], "1.4142135623730950488016887242…"],
])("%s %j has the exact value %s", (name, operands, exact) => {
  expect(explainOperation(name, operands).calculations[0].exact).toBe(exact);
});

test("a negative value's neighbours are in order, and a rounded operand is marked", () => {
  const { operands, calculations } = explainOperation("narrow", ["-0.1"]);
  expect(operands[0]).toMatchObject({ bits: 0xbdcc_cccd, roundedFrom: "-0.1" });
  expect(calculations[0].neighbours).toEqual({
    below: { format: "bf16", bits: 0xbdcd, text: "-0.10009765625" },
    above: { format: "bf16", bits: 0xbdcc, text: "-0.099609375" },
    position: 1 - 0xcccd / 0x10000,
  });
});

test.each([
  ["ad", ["1", "2"], 'unknown operation "ad"'],
  ["add", ["1"], "add takes 2 operands (bf16, bf16), not 1"],
  ["add", ["1", "two"], 'operand 2 of add: expected a number, inf, nan or 0x bits, not "two"'],
  ["add", ["0x12345", "1"], "0x12345 does not fit in the 16 bits of bf16"],
  ["scale", ["1", "0.5"], "expected an integer from -32768 to 32767"],
])("%s %j is refused", (name, operands, message) => {
  expect(() => explainOperation(name, operands)).toThrow(message);
});
