import { describe, expect, test } from "vitest";
import { defineGroup, defineInstruction, definePlugin, modes, PluginError, Registry } from "../src/index.js";

const define = (syntax, encoding, aliases) =>
  defineInstruction({ syntax, encoding, aliases, requires: { features: [], mode: modes.any }, bind: () => () => {} });
const plugin = (name, ...instructions) => definePlugin({ name, instructions });

// The words in these tests are those that LLVM gives.
const add = define("add <Xd>, <Xn>, <Xm>", "10001011 000 Rm:5 000000 Rn:5 Rd:5");
const orr = define("orr <Xd>, <Xn>, <Xm>", "10101010 000 Rm:5 000000 Rn:5 Rd:5", [
  { syntax: "mov <Xd>, <Xm>", where: { Rn: 31 } },
]);
const addVectors = define("add <Zd>.h, <Zn>.h, <Zm>.h", "00000100 01 1 Zm:5 000000 Zn:5 Zd:5");
const bfadd = define("bfadd <Zd>.h, <Zn>.h, <Zm>.h", "01100101 00 0 Zm:5 000000 Zn:5 Zd:5");

function sample(name = "sample") {
  const defined = [];
  const group = (label, mnemonics, encodings, forms) =>
    defineGroup({ mnemonics, encodings, forms: () => defined.push(label) && forms });
  const grouped = plugin(
    name,
    group("scalar", "add\n  mov orr", ["10001011", "10101010 000"], [add, [orr]]),
    group("vector", "add", ["0000010x"], [addVectors]),
    group("bfloat16", "bfadd", ["01100101"], [bfadd]),
  );
  return { grouped, registry: new Registry([grouped]), defined };
}

test.each([
  [0x8b020020, "add x0, x1, x2", ["scalar"]],
  [0xaa0203e0, "mov x0, x2", ["scalar"]],
  [0x04620020, "add z0.h, z1.h, z2.h", ["vector"]],
  [0x65020020, "bfadd z0.h, z1.h, z2.h", ["bfloat16"]],
  [0x8a020020, ".inst 0x8a020020", []],
  [0x05620020, ".inst 0x05620020", ["vector"]],
])("printing %i defines only the group that may have it", (word, text, expected) => {
  const { registry, defined } = sample();
  expect([registry.print(word), defined]).toEqual([text, expected]);
});

test.each([
  ["add x0, x1, x2", 0x8b020020, ["scalar"]],
  ["mov x0, x2", 0xaa0203e0, ["scalar"]],
  ["add z0.h, z1.h, z2.h", 0x04620020, ["scalar", "vector"]],
  ["bfadd z0.h, z1.h, z2.h", 0x65020020, ["bfloat16"]],
])("parsing %s defines the groups with its mnemonic, up to the one that fits", (text, word, expected) => {
  const { registry, defined } = sample();
  expect([registry.parse(text), defined]).toEqual([word, expected]);
});

test("mnemonics are known with nothing defined", () => {
  const { registry, defined } = sample();
  expect(registry.mnemonics).toEqual(["add", "bfadd", "mov", "orr"]);
  expect(() => registry.parse("bfad z0.h")).toThrow('no plugin has an instruction "bfad"; did you mean "bfadd"?');
  expect(defined).toEqual([]);
});

test("an error weighs every form with the mnemonic", () => {
  expect(() => sample().registry.parse("add p0, x1, x2")).toThrow(/expected x0.*, or z0/);
});

test("a plugin lists its instructions in order, and each group is defined once", () => {
  const { grouped, registry, defined } = sample();
  const all = [add, orr, addVectors, bfadd];
  expect(grouped.instructions).toEqual(all);
  expect(registry.describe()).toMatchObject(all.map((instruction) => ({ instruction, plugin: { name: "sample" } })));
  expect(defined).toEqual(["scalar", "vector", "bfloat16"]);
});

test("a copy of a plugin has the instructions that it is given", () => {
  const copy = { ...sample().grouped, instructions: [bfadd] };
  expect(new Registry([copy]).mnemonics).toEqual(["bfadd"]);
});

test.each([
  [{ mnemonics: "orr", encodings: ["1"] }, `mine: a group's mnemonics are "orr", but should be "orr mov"`],
  [{ mnemonics: "orr mov and", encodings: ["1"] }, 'but should be "orr mov"'],
  [{ mnemonics: "orr mov", encodings: ["10101010 0000"] }, "fits none of its group's encodings"],
  [{ mnemonics: "orr mov", encodings: ["1 Rm:5"] }, "is not a row of up to 32 bits"],
])("the summary %j is refused", (summary, message) => {
  const describeAll = () => new Registry([plugin("mine", defineGroup({ ...summary, forms: () => [orr] }))]).describe();
  expect(describeAll).toThrow(PluginError);
  expect(describeAll).toThrow(message);
});

test("a group with no summary works as a list does", () => {
  expect(new Registry([plugin("mine", defineGroup({ forms: () => [orr] }))]).parse("mov x0, x2")).toBe(0xaa0203e0);
});

describe("overlaps", () => {
  const rivalGroup = defineGroup({ mnemonics: "add", encodings: ["00000100"], forms: () => [addVectors] });

  test.each([addVectors, rivalGroup])("with another plugin are refused at once, from the groups nearby", (rival) => {
    const { grouped, defined } = sample("@bfsim/plugin-sample");
    expect(() => new Registry([grouped, plugin("rival", rival)])).toThrow(/of rival overlaps .* of @bfsim/);
    expect(defined).toEqual(["vector"]);
  });

  test("between a plugin's own groups are refused once all are defined", () => {
    const twin = defineGroup({ mnemonics: "add", encodings: ["0"], forms: () => [addVectors] });
    expect(() => new Registry([plugin("mine", rivalGroup, twin)]).describe()).toThrow(/of mine overlaps .* of mine/);
  });
});

describe("an outside plugin", () => {
  const SDOT = "01000100 100 Zm:5 000000 Zn:5 Zda:5";
  const feature = (title) => [{ name: "dots", title }];
  const builtIn = definePlugin({
    name: "@bfsim/plugin-sample",
    instructions: [add, define("sdot <Zda>.s, <Zn>.b, <Zm>.b", SDOT)],
    features: feature("ours"),
  });
  const mine = definePlugin({
    name: "mine",
    instructions: [define("mydot <Zda>, <Zn>, <Zm>", SDOT)],
    features: feature("theirs"),
  });

  test.each([[[builtIn, mine]], [[mine, builtIn]]])("keeps a word and a feature that bfsim gained", (plugins) => {
    const registry = new Registry(plugins);
    expect(registry.print(0x44820020)).toBe("mydot z0, z1, z2");
    expect(registry.features).toEqual(feature("theirs"));
    expect(registry.precedences).toEqual([
      { plugin: mine, kind: "instruction", name: "mydot <Zda>, <Zn>, <Zm>", over: builtIn.name },
      { plugin: mine, kind: "feature", name: "dots", over: builtIn.name },
    ]);
  });

  test("keeps a text that bfsim gained, but takes none that it always had", () => {
    const elsewhere = plugin(
      "elsewhere",
      define("sdot <Zda>.s, <Zn>.b, <Zm>.b", "00000010 000 Zm:5 000000 Zn:5 Zda:5"),
      define("add <Xd>, <Xn>, <Xm>", "00000010 001 Rm:5 000000 Rn:5 Rd:5"),
    );
    const registry = new Registry([builtIn, elsewhere]);
    expect(registry.parse("sdot z0.s, z1.b, z2.b")).toBe(0x02020020);
    expect(registry.parse("add x0, x1, x2")).toBe(0x8b020020);
  });

  test("may not have a word of the first release, or of another outside plugin", () => {
    expect(() => new Registry([builtIn, plugin("thief", add)])).toThrow(/of thief overlaps/);
    expect(() => new Registry([builtIn, mine, plugin("other", mine.instructions)])).toThrow(
      /of other overlaps .* mine/,
    );
  });
});

test("an included plugin counts once", () => {
  const features = [{ name: "mine", title: "FEAT_MINE" }];
  const newer = definePlugin({ name: "newer", instructions: [add], features });
  const older = definePlugin({ name: "older", includes: [newer] });
  expect([older.instructions, older.features]).toEqual([[add], features]);
  for (const plugins of [[older], [newer, older], [older, newer]]) {
    const registry = new Registry(plugins);
    expect([registry.describe().length, registry.features]).toEqual([1, features]);
  }
});
