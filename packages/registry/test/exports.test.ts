import { expect, test } from "vitest";
import * as registry from "../src/index.js";

test("the exports", () => {
  expect(Object.keys(registry).sort()).toEqual([
    "ParseError",
    "PluginError",
    "Registry",
    "Scanner",
    "choice",
    "condition",
    "decodeBitmask",
    "defineGroup",
    "defineInstruction",
    "definePlugin",
    "encodeBitmask",
    "except",
    "floatImmediate",
    "fromFields",
    "generalRegister",
    "immediate",
    "label",
    "laneIndex",
    "list",
    "modes",
    "offsetRange",
    "register",
    "unmetRequirement",
  ]);
});
