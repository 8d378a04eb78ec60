import * as exported from "@bfsim/plugin-advsimd-data";
import { expect, test } from "vitest";

test("exports only the plugin", () => {
  expect(Object.keys(exported).sort()).toEqual(["default"]);
  expect(exported.default.name).toBe("@bfsim/plugin-advsimd-data");
});
