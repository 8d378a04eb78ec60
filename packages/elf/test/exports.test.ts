import * as elf from "@bfsim/elf";
import { expect, test } from "vitest";

test("exports", () => {
  expect(Object.keys(elf).sort()).toEqual([
    "isElf",
    "linkElf",
    "readElf",
    "readElfHeaders",
    "readElfModule",
    "readElfSections",
  ]);
});
