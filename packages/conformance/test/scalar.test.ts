import { add, mul, sub } from "@bfsim/bfloat16";
import * as arm from "@bfsim/bfloat16/arm";
import { expect, test } from "vitest";
import { listFiles, readLines } from "../src/data.js";

const operations = {
  add,
  sub,
  mul,
  muladd: arm.mulAdd,
  min: arm.min,
  max: arm.max,
  minnum: arm.minNum,
  maxnum: arm.maxNum,
  narrow: arm.narrow,
  "muladd-wide": arm.mulAddWide,
  "add-za": arm.addZa,
  "sub-za": arm.subZa,
  "muladd-za": arm.mulAddZa,
  "muladd-wide-za": arm.mulAddWideZa,
  dotadd: arm.dotAdd,
};

test("every file of scalar cases has an operation", () => {
  const files = Object.keys(operations).map((name) => `scalar/${name}.txt.gz`);
  expect(listFiles("scalar").sort()).toEqual(files.sort());
});

test.each(Object.entries(operations))("%s gives the recorded bits and flags", (name, operation) => {
  const lines = readLines(`scalar/${name}.txt.gz`);
  const mismatches = lines.flatMap((line) => {
    const [fpcr, ...fields] = line.split(" ").map((field) => Number.parseInt(field, 16));
    const [result, flags] = fields.splice(-2);
    const env = arm.fromFpcr(fpcr);
    const actual = operation(...fields, env);
    return actual === result && env.flags === flags
      ? []
      : `${line}: got ${actual.toString(16)} ${env.flags.toString(16)}`;
  });
  expect(lines.length).toBeGreaterThan(11_000);
  expect(mismatches.slice(0, 10)).toEqual([]);
});
