import * as exported from "@bfsim/plugin-memory-copy";
import { expect, test } from "vitest";

test("exports only its plugin", () => {
  expect(Object.keys(exported).sort()).toEqual(["default"]);
  expect(exported.default.name).toBe("@bfsim/plugin-memory-copy");
});
