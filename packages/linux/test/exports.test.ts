import * as linux from "@bfsim/linux";
import * as node from "@bfsim/linux/node";
import { expect, test } from "vitest";

test("exports", () => {
  expect(Object.keys(linux).sort()).toEqual(["MemoryFiles", "Process", "hwcaps"]);
  expect(Object.keys(node).sort()).toEqual(["findSysroot", "guestPath", "hostClock", "hostFolder"]);
});
