import * as backtrace from "@bfsim/backtrace";
import { expect, test } from "vitest";

test("the exports", () => {
  expect(Object.keys(backtrace).sort()).toEqual(["Symbols", "formatBacktrace"]);
});
