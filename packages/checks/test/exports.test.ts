import * as checks from "@bfsim/checks";
import { expect, test } from "vitest";

test("the exports", () => {
  expect(Object.keys(checks).sort()).toEqual(["Checks"]);
});
