import * as anywhere from "@bfsim/demangle";
import * as node from "@bfsim/demangle/node";
import { expect, test } from "vitest";

test("exports", () => {
  expect([Object.keys(anywhere), Object.keys(node)]).toEqual([["loadDemangler"], ["demangle"]]);
});
