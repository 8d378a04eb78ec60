import { expect, test } from "vitest";
import * as exported from "../src/index.js";

test("the plugin is the only export", () => {
  expect(Object.keys(exported)).toEqual(["default"]);
  expect(exported.default.name).toBe("@bfsim/plugin-sve-float");
});
