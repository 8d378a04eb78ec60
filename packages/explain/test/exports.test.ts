import * as explain from "@bfsim/explain";
import { expect, test } from "vitest";

test("the exports", () => {
  expect(Object.keys(explain).sort()).toEqual([
    "LaneTypes",
    "LaneWatcher",
    "Tracer",
    "explainOperation",
    "flagNames",
    "laneName",
    "laneSizes",
    "operationFormats",
    "renderChanges",
    "renderExplanation",
    "renderStep",
    "renderStop",
    "shortText",
    "stopConditions",
  ]);
});
