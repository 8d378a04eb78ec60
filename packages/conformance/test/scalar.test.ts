import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { add, mul, sub } from "@bfsim/bfloat16";
import * as arm from "@bfsim/bfloat16/arm";
import { expect, test } from "vitest";

const folder = new URL("../data/scalar/", import.meta.url);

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
  const files = Object.keys(operations).map((name) => `${name}.txt.gz`);
  expect(readdirSync(folder).sort()).toEqual(files.sort());
});

test.each(Object.entries(operations))("%s gives the recorded bits and flags", (name, operation) => {
  const text = gunzipSync(readFileSync(new URL(`${name}.txt.gz`, folder))).toString();
  const lines = text.trim().split("\n");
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
