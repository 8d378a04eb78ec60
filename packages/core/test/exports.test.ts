import * as core from "@bfsim/core";
import { expect, test } from "vitest";

test("exports", () => {
  expect(Object.keys(core).sort()).toEqual([
    "AssemblyError",
    "CallingConventionError",
    "Fault",
    "InputError",
    "Machine",
    "State",
    "assemble",
    "builtInPlugins",
    "isFault",
    "registryOf",
  ]);
});
