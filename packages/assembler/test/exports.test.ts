import * as assembler from "@bfsim/assembler";
import { expect, test } from "vitest";

test("exports", () => {
  expect(Object.keys(assembler).sort()).toEqual(["AssemblyError", "assemble"]);
});
