import * as gdb from "@bfsim/gdb";
import * as node from "@bfsim/gdb/node";
import { expect, test } from "vitest";

test("exports", () => {
  expect([Object.keys(gdb), Object.keys(node)]).toEqual([["GdbStub"], ["serveGdb"]]);
});
