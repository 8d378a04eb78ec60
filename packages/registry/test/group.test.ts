import { expect, test } from "vitest";
import { cataloguedPlugin, summaryOf } from "../src/catalogue.js";
import { defineInstruction, definePlugin, modes, Registry } from "../src/index.js";

const define = (syntax, encoding, aliases) =>
  defineInstruction({ syntax, encoding, aliases, requires: { features: [], mode: modes.any }, bind: () => () => {} });

// The words in these tests are those that LLVM gives.
const groups = {
  scalar: [
    define("add <Xd>, <Xn>, <Xm>", "10001011 000 Rm:5 000000 Rn:5 Rd:5"),
    define("orr <Xd>, <Xn>, <Xm>", "10101010 000 Rm:5 000000 Rn:5 Rd:5", [
      { syntax: "mov <Xd>, <Xm>", where: { Rn: 31 } },
    ]),
  ],
  vector: [define("add <Zd>.h, <Zn>.h, <Zm>.h", "00000100 01 1 Zm:5 000000 Zn:5 Zd:5")],
  bfloat16: [define("bfadd <Zd>.h, <Zn>.h, <Zm>.h", "01100101 00 0 Zm:5 000000 Zn:5 Zd:5")],
};

function catalogued() {
  const defined = [];
  const entries = Object.entries(groups).map(([name, instructions]) => ({
    ...summaryOf(instructions),
    define() {
      defined.push(name);
      return instructions;
    },
  }));
  const plugin = cataloguedPlugin({ name: "sample", interfaceVersion: 1, features: [] }, entries);
  return { plugin, registry: new Registry([plugin]), defined };
}

test.each([
  [0x8b020020, "add x0, x1, x2", ["scalar"]],
  [0xaa0203e0, "mov x0, x2", ["scalar"]],
  [0x04620020, "add z0.h, z1.h, z2.h", ["vector"]],
  [0x65020020, "bfadd z0.h, z1.h, z2.h", ["bfloat16"]],
  // It has the bits that the scalar instructions share, but is neither.
  [0x8a020020, ".inst 0x8a020020", []],
])("printing %i defines only the group that has it", (word, text, expected) => {
  const { registry, defined } = catalogued();
  expect([registry.print(word), defined]).toEqual([text, expected]);
});

test.each([
  ["add x0, x1, x2", 0x8b020020, ["scalar"]],
  ["mov x0, x2", 0xaa0203e0, ["scalar"]],
  ["add z0.h, z1.h, z2.h", 0x04620020, ["scalar", "vector"]],
  ["bfadd z0.h, z1.h, z2.h", 0x65020020, ["bfloat16"]],
])("parsing %s defines the groups with its mnemonic, up to the one that fits", (text, word, expected) => {
  const { registry, defined } = catalogued();
  expect([registry.parse(text), defined]).toEqual([word, expected]);
});

test("mnemonics are known with nothing defined", () => {
  const { registry, defined } = catalogued();
  expect(registry.mnemonics).toEqual(["add", "bfadd", "mov", "orr"]);
  expect(() => registry.parse("bfad z0.h")).toThrow('no plugin has an instruction "bfad"; did you mean "bfadd"?');
  expect(defined).toEqual([]);
});

test("an error weighs every form with the mnemonic", () => {
  expect(() => catalogued().registry.parse("add p0, x1, x2")).toThrow(/expected x0.*, or z0/);
});

test("it describes all its instructions in order, as its plugin's", () => {
  const { plugin, registry } = catalogued();
  const all = Object.values(groups).flat();
  expect(plugin.instructions).toEqual(all);
  expect(registry.describe()).toMatchObject(all.map((instruction) => ({ instruction, plugin: { name: "sample" } })));
});

test("beside a plugin with no catalogue, overlaps are refused as ever", () => {
  const rival = definePlugin({ name: "rival", instructions: groups.vector });
  expect(() => new Registry([catalogued().plugin, rival])).toThrow(/of rival overlaps .* of sample/);
});
