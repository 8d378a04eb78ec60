// Hints and barriers. With one CPU, no caches and pointer authentication off, almost none has anything to do.

import { set, special } from "@bfsim/behaviour";
import {
  type Alias,
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  immediate,
  type OperandKind,
  type Spelling,
} from "@bfsim/registry";
import { needing, requires } from "./requirements.js";

function noOperation(spelling: Spelling, encoding: string, aliases: Alias[] = []): Instruction {
  return defineInstruction({
    ...spelling,
    encoding: `1101010100 0 00 011 ${encoding} 11111`,
    requires,
    aliases,
    behaviour: () => [],
  });
}

/** An alias for each of some values of the field `imm`. */
function named(names: Record<number, string>): Alias[] {
  return Object.entries(names).map(([imm, syntax]) => ({ syntax, where: { imm: Number(imm) } }));
}

/** LLVM prints hints 53 to 55 as STSHH with a number, which it does not assemble. */
const unnamedPolicy: OperandKind = () => ({
  allowed: "a policy by name",
  decode: (bits) => (bits >= 53 && bits <= 55 ? bits : undefined),
  print: (bits) => `#${bits & 7}`,
  parse: () => undefined,
});

function hint(): Instruction {
  return noOperation({ syntax: "hint #<imm>" }, "0010 imm:7", [
    ...named({ 0: "nop", 1: "yield", 2: "wfe", 3: "wfi", 4: "sev", 5: "sevl", 6: "dgh", 7: "xpaclri" }),
    ...named({ 8: "pacia1716", 10: "pacib1716", 12: "autia1716", 14: "autib1716" }),
    ...named({ 16: "esb", 17: "psb csync", 18: "tsb csync", 19: "gcsb dsync", 20: "csdb", 22: "clrbhb" }),
    ...named({ 24: "paciaz", 25: "paciasp", 26: "pacibz", 27: "pacibsp" }),
    ...named({ 28: "autiaz", 29: "autiasp", 30: "autibz", 31: "autibsp" }),
    ...named({ 32: "bti r", 34: "bti c", 36: "bti j", 38: "bti jc", 39: "pacm", 40: "chkfeat x16" }),
    ...named({ 48: "stshh keep", 49: "stshh strm", 50: "shuh", 51: "shuh ph", 52: "stcph" }),
    { syntax: "stshh <imm>", operands: { imm: unnamedPolicy } },
    { syntax: "bti", where: { imm: 32 }, printed: false },
  ]);
}

function clrex(): Instruction {
  return defineInstruction({
    syntax: "clrex #<imm>",
    encoding: "1101010100 0 00 011 0011 imm:4 010 11111",
    requires,
    aliases: named({ 15: "clrex" }),
    behaviour: () => set(special("exclusiveSize"), 0),
  });
}

/** A wait may end at any time, and here it ends at once. */
function waitWithTimeout(mnemonic: string, op2: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Xd>`,
    encoding: `1101010100 0 00 011 0001 0000 00 ${op2} Rd:5`,
    requires: needing("wfxt"),
    behaviour: () => [],
  });
}

const DOMAINS = ["osh", "nsh", "ish", ""];
const option = choice(DOMAINS.flatMap((domain) => [undefined, `${domain}ld`, `${domain}st`, domain || "sy"]));
const nxsOption = choice(DOMAINS.map((domain) => `${domain || "sy"}nxs`));

export const hints: FormGroup = defineGroup({
  mnemonics: `autia1716 autiasp autiaz autib1716 autibsp autibz bti chkfeat clrbhb clrex csdb dfb dgh dmb dsb esb
    gcsb hint isb nop pacia1716 paciasp paciaz pacib1716 pacibsp pacibz pacm psb pssbb sb sev sevl shuh
    ssbb stcph stshh tsb wfe wfet wfi wfit xpaclri yield`,
  encodings: ["11010101 00000011 00"],
  forms: () => [
    hint(),
    noOperation({ syntax: "dsb #<imm>" }, "0011 imm:4 100", [
      { syntax: "dsb <imm>", operands: { imm: option } },
      ...named({ 0: "ssbb", 4: "pssbb", 12: "dfb" }),
    ]),
    noOperation({ syntax: "dsb <imm>", operands: { imm: nxsOption } }, "0011 imm:2 10 001", [
      { syntax: "dsb #<imm>", operands: { imm: immediate({ bias: 16, scale: 4 }) }, printed: false },
    ]),
    noOperation({ syntax: "dmb #<imm>" }, "0011 imm:4 101", [{ syntax: "dmb <imm>", operands: { imm: option } }]),
    noOperation({ syntax: "isb #<imm>" }, "0011 imm:4 110", [
      ...named({ 15: "isb" }),
      { syntax: "isb sy", where: { imm: 15 }, printed: false },
    ]),
    noOperation({ syntax: "sb" }, "0011 (0000) 111"),
    clrex(),
    waitWithTimeout("wfet", 0),
    waitWithTimeout("wfit", 1),
  ],
});
