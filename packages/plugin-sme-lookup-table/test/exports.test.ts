import * as exported from "@bfsim/plugin-sme-lookup-table";
import { expect, test } from "vitest";

test("exports only its plugin", () => {
  expect(Object.keys(exported).sort()).toEqual(["default"]);
  expect(exported.default.name).toBe("@bfsim/plugin-sme-lookup-table");
});
