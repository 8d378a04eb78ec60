import * as backtrace from "@bfsim/backtrace";
import { expect, test } from "vitest";

test("exports", () => {
  expect(Object.keys(backtrace).sort()).toEqual(["Symbols", "formatBacktrace"]);
});
