import { expect, test } from "vitest";
import * as state from "../src/index.js";

test("the exports", () => {
  expect(Object.keys(state).sort()).toEqual([
    "Fault",
    "InputError",
    "Interruption",
    "MEMORY_LIMIT",
    "SP",
    "State",
    "conditionTable",
    "cpuNames",
    "didYouMean",
    "isFault",
    "parseCpu",
  ]);
});
