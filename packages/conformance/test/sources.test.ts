import { registryOf } from "@bfsim/core";
import { expect, test } from "vitest";
import { readLines } from "../src/data.js";
import { agree, knownDifference, ourVerdict } from "../src/sources/verdict.js";

test("random sources give the bytes, or the refusal, that was recorded from llvm-mc", () => {
  const recorded = readLines("sources.jsonl.gz").map((line) => JSON.parse(line));
  expect(recorded.length).toBeGreaterThan(400);
  const different = recorded
    .map(({ source, ...theirs }) => ({ source, theirs, ours: ourVerdict(registryOf(), source) }))
    .filter(({ ours, theirs }) => !agree(ours, theirs) && !knownDifference(ours, theirs));
  expect(different).toEqual([]);
});

test("different bytes, or a refusal for another reason, are never excused", () => {
  expect(knownDifference({ bytes: "00" }, { bytes: "01" })).toBeUndefined();
  expect(knownDifference({ error: "a shift is by 0 to 63\nunknown directive" }, { bytes: "01" })).toBeUndefined();
  expect(knownDifference({ bytes: "00" }, { error: "error: unexpected token" })).toBeUndefined();
});
