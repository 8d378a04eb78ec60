import * as cases from "@bfsim/cases";
import * as testing from "@bfsim/cases/testing";
import { expect, test } from "vitest";

test("the exports", () => {
  expect(Object.keys(cases).sort()).toEqual([
    "CaseRunner",
    "compareCase",
    "formatCase",
    "generateCases",
    "parseCase",
    "selfCheckingData",
    "selfCheckingProgram",
  ]);
  expect(Object.keys(testing).sort()).toEqual(["checkCases", "checkPlugin", "sampleWords"]);
});
