import { checkCases, checkPlugin } from "@bfsim/cases/testing";
import { builtInPlugins } from "@bfsim/core";
import { defineInstruction, definePlugin, immediate, modes } from "@bfsim/registry";
import { expect, test } from "vitest";

const addLow = {
  syntax: "addlow <Xd>, #<imm>",
  encoding: "00000000 00000001 0000000 imm:4 Rd:5",
  requires: { features: [], mode: modes.any },
  bind: ({ Rd, imm }, cpu) => {
    const [from, to] = [cpu.readX(Rd), cpu.writeX(Rd)];
    return () => {
      cpu.words[to] = cpu.words[from] + imm;
    };
  },
};
const pluginWith = (changes) =>
  definePlugin({ name: "mine", instructions: [defineInstruction({ ...addLow, ...changes })] });
const misprinting = (width) => ({ ...immediate()(width), print: (bits) => `${(bits + 1) % 16}` });

test("a sound plugin has no problems", () => {
  expect(checkPlugin(pluginWith({}), { others: builtInPlugins })).toEqual([]);
});

test.each([
  ["an overlap", { encoding: "01100101 00000000 0000000 imm:4 Rd:5" }, "overlaps"],
  ["an unknown feature", { requires: { features: ["sme|svee"], mode: modes.any } }, '"svee"'],
  ["text that does not come back", { operands: { imm: misprinting } }, "which assembles to"],
  ["a misspelt operand", { bind: ({ Xd }, cpu) => addLow.bind({ Rd: Xd ?? 0, imm: 1 }, cpu) }, "an operand Xd"],
  ["a step that throws", { bind: () => () => JSON.parse("") }, "of mine threw"],
  ["an unasked write", { bind: (_, cpu) => () => cpu.words[cpu.readX(0)]++ }, "x0 changes"],
])("finds %s", (_, changes, message) => {
  expect(checkPlugin(pluginWith(changes), { others: builtInPlugins })).toEqual([expect.stringContaining(message)]);
});

test("finds a width that was changed after the definition", () => {
  const instruction = { ...defineInstruction(addLow), encoding: "0 imm:4 Rd:5" };
  expect(checkPlugin(definePlugin({ name: "mine", instructions: [instruction] }))).toEqual([
    expect.stringContaining("10 bits, not 32"),
  ]);
});

test("runs a case file, and names the lines that fail", () => {
  const line = (x1) => JSON.stringify({ code: ["0x00010061"], state: { x1: 4 }, changes: { x1 } });
  expect(checkCases([pluginWith({})], `${line(7)}\r\n\r\n${line(8)}\n{}\n`)).toEqual([
    "line 3: x1: expected 0x8, got 0x7",
    expect.stringContaining('line 4: a case needs "code"'),
  ]);
  expect(checkCases([], " \n")).toEqual(["there are no cases"]);
});

test.each(builtInPlugins.map((plugin) => [plugin.name, plugin]))("finds nothing wrong with %s", (_, plugin) => {
  expect(checkPlugin(plugin, { others: builtInPlugins, count: 2 })).toEqual([]);
});
