import { CaseRunner, compareCase, parseCase } from "@bfsim/cases";
import { registryOf } from "@bfsim/core";
import { describe, expect, test } from "vitest";
import { listFiles, readLines } from "../src/data.js";
import { isChosen } from "./compiled-sample.js";

const files = new Map(listFiles("instructions").map((file) => [file, readLines(file).map(parseCase)]));

test("the data is whole", () => {
  expect([...files.values()].flat().length).toBe(11_225);
});

describe.each(["always", "never"])("with SIMD %s", (simd) => {
  const runner = new CaseRunner(registryOf(), { simd });

  test.each([...files.keys()])("%s gives the recorded bits, flags and faults", (file) => {
    const failures = files.get(file).flatMap((testCase, index) => {
      if (!isChosen(simd, index)) return [];
      const result = runner.run(testCase);
      const [first] = compareCase(testCase, result);
      if (!first) expect(result.changes).toEqual(testCase.changes);
      return first ? `line ${index + 1}, ${testCase.text}: ${first}` : [];
    });
    expect(failures.slice(0, 10), `${failures.length} cases fail`).toEqual([]);
  });
});
