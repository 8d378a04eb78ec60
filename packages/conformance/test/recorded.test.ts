import { CaseRunner, compareCase, parseCase } from "@bfsim/cases";
import { describe, expect, test } from "vitest";
import { checkedRegistry } from "../src/checked-plugins.js";
import { listFiles, readLines } from "../src/data.js";
import { unrecordedForms } from "../src/qemu/exceptions/index.js";
import { isChosen } from "./compiled-sample.js";

const registry = checkedRegistry();
const files = new Map(listFiles("recorded").map((file) => [file, readLines(file).map(parseCase)]));

describe.each([...files])("%s", (_, cases) => {
  test.each(["always", "never"])("gives QEMU's results with SIMD %s", (simd) => {
    const runner = new CaseRunner(registry, { simd });
    const chosen = cases.filter((_, index) => isChosen(simd, index));
    const failures = chosen.flatMap((testCase) =>
      compareCase(testCase, runner.run(testCase)).map((line) => `${testCase.text}: ${line}`),
    );
    expect(failures.slice(0, 10)).toEqual([]);
  });

  test("prints and assembles as LLVM does", () => {
    expect(cases.map(({ code }) => registry.print(code[0]))).toEqual(cases.map(({ text }) => text));
    expect(cases.map(({ text }) => registry.parse(text))).toEqual(cases.map(({ code }) => code[0]));
  });
});

const all = [...files.values(), ...listFiles("instructions").map((file) => readLines(file).map(parseCase))].flat();
const unrecorded = unrecordedForms(registry);
const covered = new Set(all.filter(({ fault }) => !fault).map(({ code }) => registry.decode(code[0])?.instruction));

test.each(registry.plugins)("every form of $name has a case, or a listed reason to have none", ({ instructions }) => {
  const bare = instructions.filter((instruction) => !covered.has(instruction) && !unrecorded.has(instruction));
  expect(bare.map(({ syntax }) => syntax)).toEqual([]);
});
