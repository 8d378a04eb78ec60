import { registryOf } from "@bfsim/core";
import { defineInstruction, definePlugin, modes, Registry } from "@bfsim/registry";
import { expect, test } from "vitest";
import { readOpcodes } from "../src/data.js";

const opcodes = readOpcodes();
const unwanted = opcodes.filter(({ wanted }) => !wanted);
const registry = registryOf();

test("each unwanted opcode is named from its word, and from its text", () => {
  const wrong = unwanted.filter(({ word, text }) => {
    const [mnemonic] = text.split(" ");
    // The sample of LDTCLR is its alias.
    const named = registry.leftOut(word)?.mnemonic.replace("ldtclr", mnemonic.startsWith("st") ? "sttclr" : "ldtclr");
    return named !== mnemonic || registry.leftOut(text)?.mnemonic !== mnemonic;
  });
  expect(wrong).toEqual([]);
  for (const { text } of unwanted) expect(() => registry.parse(text)).toThrow(/^bfsim leaves out /);
});

test("no wanted opcode is said to be left out, even where its plugin is absent", () => {
  const empty = new Registry([]);
  // These share their fixed bits with instructions that are left out, so only their plugin tells them apart.
  const ordinary = opcodes.filter(({ wanted, name }) => wanted && !/^(MRS|MSR|SYS|RETA[AB]$)/.test(name));
  expect(ordinary.filter(({ word, text }) => empty.leftOut(word) || empty.leftOut(text))).toEqual([]);
});

test.each([
  ["AESE V0.16B, V1.16B", "bfsim leaves out AESE, which belongs to FEAT_AES"],
  ["bfmmla z0.h, z1.h, z2.h", "bfsim leaves out this form of BFMMLA, which belongs to FEAT_SVE_B16MM"],
  ["irg sp, x0", "bfsim leaves out IRG, which belongs to FEAT_MTE"],
  ["mrs x0, sctlr_el1", "bfsim leaves out this form of MRS, which belongs to privileged or debugging code"],
  ["tlbi vmalle1", "bfsim leaves out TLBI"],
  ["bfmmla z0.s, z1.h, z2.s", 'operand 3, "z2.s"'],
])("%s is refused with its cause", (text, message) => {
  expect(() => registry.parse(text)).toThrow(message);
});

test("a plugin that has a left-out instruction gets its words and its errors", () => {
  const aese = defineInstruction({
    syntax: "aese <Vd>.16b, <Vn>.16b",
    encoding: "01001110 00101000 010010 Rn:5 Rd:5",
    requires: { features: [], mode: modes.any },
    bind: () => () => {},
  });
  const mine = new Registry([definePlugin({ name: "mine", instructions: [aese] })]);
  expect(mine.leftOut(0x4e284820)).toBeUndefined();
  expect(() => mine.parse("aese v0.16b, x1")).toThrow(/^operand 2/);
});
