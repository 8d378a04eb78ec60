import { registryOf } from "@bfsim/core";
import { expect, test } from "vitest";
import { readOpcodes } from "../src/data.js";
import { opcodeProblem } from "../src/llvm/opcodes.js";

const registry = registryOf();
const opcodes = readOpcodes();

test("the table is whole", () => {
  expect(opcodes).toHaveLength(7_482);
});

test.each([
  ["every wanted opcode decodes, prints and assembles as LLVM's sample", true],
  ["no unwanted opcode decodes", false],
])("%s", (_, isWanted) => {
  const chosen = opcodes.filter(({ wanted }) => wanted === isWanted);
  expect(chosen).not.toEqual([]);
  const problems = chosen.flatMap((opcode) => {
    const problem = opcodeProblem(registry, opcode);
    return problem ? `${opcode.name}, "${opcode.text}", ${problem}` : [];
  });
  expect(problems).toEqual([]);
});
