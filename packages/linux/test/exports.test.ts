import { expect, test } from "vitest";
import * as linux from "../src/index.js";
import * as node from "../src/node.js";

test("the exports", () => {
  expect(Object.keys(linux).sort()).toEqual(["MemoryFiles", "Process", "hwcaps"]);
  expect(Object.keys(node).sort()).toEqual(["findSysroot", "guestPath", "hostClock", "hostFolder"]);
});
