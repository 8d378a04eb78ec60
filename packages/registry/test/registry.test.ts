import { State } from "@bfsim/state";
import { describe, expect, test } from "vitest";
import {
  decodeBitmask,
  defineInstruction,
  definePlugin,
  encodeBitmask,
  except,
  immediate,
  label,
  list,
  modes,
  Registry,
  Scanner,
  unmetRequirement,
} from "../src/index.js";

const define = (syntax, encoding, more = {}) =>
  defineInstruction({ syntax, encoding, requires: { features: [], mode: modes.any }, bind: () => () => {}, ...more });
const plugin = (name, ...instructions) => definePlugin({ name, instructions });

// The words below are those that LLVM gives.
const bfadd = define("bfadd <Zdn>.h, <Pg>/m, <Zdn>.h, <Zm>.h", "01100101 00 00 0000 100 Pg:3 Zm:5 Zdn:5");
const bfmla = define(
  "bfmla za.h[<Wv>, <offset>(, vgx4)], <Zn>, <Zm>.h[<index>]",
  "11000001 000 1 Zm:4 1 Wv:2 1 index:2 Zn:3 010 index:1 offset:3",
  {
    operands: { Zn: list(4, "h") },
  },
);
const orr = define("orr <Xd>, <Xn>, <Xm>(, lsl #<amount>)", "10101010 00 0 Rm:5 amount:6 Rn:5 Rd:5", {
  aliases: [{ syntax: "mov <Xd>, <Xm>", where: { Rn: 31, amount: 0 } }],
});
const adr = define("adr <Xd>, <target>", "0 target[1:0] 10000 target[20:2] Rd:5", { operands: { target: label(1) } });
const registry = new Registry([plugin("sample", bfadd, bfmla, orr, adr)]);

describe("a declaration", () => {
  test.each([
    [0x650095f5, "bfadd z21.h, p5/m, z21.h, z15.h"],
    [0xc119f72f, "bfmla za.h[w11, 7, vgx4], { z24.h - z27.h }, z9.h[3]"],
    [0xaa020020, "orr x0, x1, x2"],
    [0xaa020fe0, "orr x0, xzr, x2, lsl #3"],
    [0xaa0203e0, "mov x0, x2"],
    [0x70ffffe0, "adr x0, #-1"],
  ])("maps %d to %s and back", (word, text) => {
    expect(registry.print(word)).toBe(text);
    expect(registry.parse(text)).toBe(word);
  });

  test("gives bind the operands' values, and decodes a word once", () => {
    expect(registry.decode(0xc119f72f).operands).toEqual({ Wv: 11, offset: 7, Zn: 24, Zm: 9, index: 3 });
    expect(registry.decode(0xc119f72f)).toBe(registry.decode(0xc119f72f | 0));
    expect(registry.print(0x65038020)).toBe(".inst 0x65038020");
  });

  test("takes text pasted from the manual", () => {
    expect(registry.parse("BFMLA\u00a0ZA.H[W11,\t#7], { Z24.H\u2013Z27.H }, Z9.H[4\u22121]")).toBe(0xc119f72f);
  });

  test.each([
    ["bfadd z0.h, p8/m, z0.h, z1.h", 'operand 2, "p8/m": expected p0 to p7', 12],
    ["bfadd z0.h, p0/m, z1.h, z1.h", 'operand 3, "z1.h": expected z0 again, since it is also an earlier operand', 18],
    ["bfadd z0.h, p0/m, z0.h", "operand 4 is missing", 22],
    [
      "bfmla za.h[w8, 0], {z1.h-z4.h}, z0.h[0]",
      "expected a list of 4 .h consecutive registers, starting at z0 to z28 in steps of 4",
      19,
    ],
    ["bfmla za.h[w8, here], {z0.h-z3.h}, z0.h[0]", "a constant is needed here, not an address", 15],
    ["bfmla za.h[w8, N], {z0.h-z3.h}, z0.h[0]", 'the symbol "N" is not defined', 15],
    ["  bfdad z0.h", 'no plugin has an instruction "bfdad"; did you mean "bfadd"?', 2],
  ])("says what is wrong with %s", (text, message, offset) => {
    const symbol = (name) => (name === "here" ? { value: 0n, isAddress: true } : undefined);
    expect(() => registry.parse(text, { symbol })).toThrow(
      expect.objectContaining({ message: expect.stringContaining(message), offset }),
    );
  });

  test.each([
    ["op <Zd>", "0000 Zd:5", "its encoding has 9 bits, not 32"],
    ["op <Zd>", "0000000000000000000000000x0 Zd:5", "is neither bits nor a field"],
    ["op <Zn>", "000000000000000000000000000 Zd:5", "needs a field Zn"],
    ["op", "000000000000000000000000000 Zd:5", "does not show the field Zd"],
    ["op <i>", "0000000000000000000000000000 i[1:0] i[2:1]", "the pieces of i overlap or leave a gap"],
    ["op(, <Zd>", "000000000000000000000000000 Zd:5", "mnemonic"],
    ["op (<Zd>", "000000000000000000000000000 Zd:5", "unbalanced parentheses"],
  ])("is refused when defined: %s as %s", (syntax, encoding, message) => {
    expect(() => define(syntax, encoding)).toThrow(message);
  });
});

describe("plugins", () => {
  const fixed = define("special", "01100101 00 00 0000 100 111 00000 00001");

  test("a repeat is ignored, a copy too", () => {
    expect(new Registry([plugin("one", bfadd), plugin("one", { ...bfadd })]).plugins).toHaveLength(1);
    expect(() => new Registry([plugin("one", bfadd), plugin("one", orr)])).toThrow(
      "two different plugins are named one",
    );
  });

  test("an overlap names both sides and a word", () => {
    expect(() => new Registry([plugin("one", bfadd, orr), plugin("two", adr, fixed)])).toThrow(
      `"special" of two overlaps "${bfadd.syntax}" of one: both have the word 0x65009c01`,
    );
  });

  test("a reserved operand value leaves room for another instruction", () => {
    const most = define("most #<n>", "011001010000000010011100000 n:5", {
      operands: { n: except(immediate(), (n) => n === 1) },
    });
    const both = new Registry([plugin("one", most, fixed)]);
    expect([0x65009c00, 0x65009c01].map((word) => both.print(word))).toEqual(["most #0", "special"]);
    expect(() => both.parse("most #1")).toThrow("expected 0 to 31, but not 1");
  });

  test("another interface version is refused by name", () => {
    expect(() => new Registry([{ ...plugin("future"), interfaceVersion: 2 }])).toThrow(
      "future was written for version 2",
    );
  });
});

test.each([
  ["1|2+3*2<<1", 15n],
  ["010 + 0b11 + 0x10 + 'a'", 124n],
  ["-8>>1", 2n ** 63n - 4n],
  ["(1<2) + (1&&2) + ~0 + !5", -1n],
  ["-7/2", -3n],
])("the expression %s is what LLVM makes of it", (text, value) => expect(new Scanner(text).constant()).toBe(value));

test("logical immediates", () => {
  expect(decodeBitmask(0x03c)).toBe(0x5555_5555_5555_5555n);
  expect(encodeBitmask(0x7fff_ffff_ffff_fffcn)).toBe(0x1fbc);
  expect([decodeBitmask(0x103f), encodeBitmask(0n), encodeBitmask(5n)]).toEqual([undefined, undefined, undefined]);
});

test.each([
  [
    "apple-m4",
    {},
    ["sme-b16b16"],
    modes.streamingWithZa,
    "undefined",
    "needs FEAT_SME_B16B16, which apple-m4 lacks; choose a CPU such as apple-m4+sme-b16b16",
  ],
  ["apple-m4", {}, ["sve|sme"], modes.sve, "not-streaming", "apple-m4 has SME but no SVE outside streaming mode"],
  ["max+nosve2p1", {}, [], modes.sve2p1OrStreaming, "not-streaming", "without FEAT_SVE2p1"],
  ["max", {}, [], modes.streamingWithZa, "not-streaming", 'run "smstart" first'],
  ["max", { sm: true }, [], modes.streamingWithZa, "za-disabled", 'run "smstart za" first'],
  ["max", { sm: true }, [], modes.nonStreaming, "illegal-in-streaming", "without FEAT_SME_FA64"],
  [
    "max+nosme2",
    { sm: true },
    [],
    modes.sveStreamingWithSme2,
    "illegal-in-streaming",
    "without FEAT_SME2 or FEAT_SME_FA64",
  ],
])("on %s with %j, needing %j, a fault says what to do", (cpu, json, features, mode, kind, message) => {
  expect(unmetRequirement({ features, mode }, State.fromJSON(json, cpu).cpu)).toMatchObject({
    kind,
    message: expect.stringContaining(message),
  });
});

test("FEAT_SME_FA64 allows everything in streaming mode", () => {
  const { cpu } = State.fromJSON({ sm: true }, "max+sme-fa64");
  expect(unmetRequirement({ features: [], mode: modes.nonStreaming }, cpu)).toBeUndefined();
});
