import { expect, test } from "vitest";
import * as processor from "../src/index.js";

test("the exports", () => {
  expect(Object.keys(processor).sort()).toEqual(["DEFAULT_STEP_LIMIT", "Processor"]);
});
