import * as runtime from "@bfsim/runtime";
import { expect, test } from "vitest";

test("exports", () => {
  expect(Object.keys(runtime).sort()).toEqual(["CallingConventionError", "Program"]);
});
