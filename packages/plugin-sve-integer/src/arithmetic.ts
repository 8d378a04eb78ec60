import { copier } from "@bfsim/lanes";
import {
  type Alias,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  type OperandKind,
  type Operands,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { constant, predicated, unpredicated } from "./elements.js";
import { bitmask, bitmaskHalves, shiftedByte } from "./immediates.js";
import { bits, LETTERS, prefixableUnderPg, SIZES, T } from "./operands.js";
import {
  absoluteDifference,
  add,
  and,
  bic,
  combine,
  combineWith,
  eor,
  mul,
  type Operation,
  orr,
  reversed,
  smax,
  smin,
  sub,
  umax,
  umin,
} from "./operations.js";
import { sve, sve2 } from "./requirements.js";

function bindThreeVectors(cpu: Cpu, operation: Operation, { Zd, Zn, Zm, T = 3 }: Operands): Step {
  // These give zero whatever the register holds, so they do not count as reading it.
  if (Zn === Zm && [sub, eor, bic].includes(operation)) return unpredicated(cpu, Zd, constant(cpu, 0, 0));
  const n = cpu.readZ(Zn);
  if (Zn !== Zm || operation !== orr) return unpredicated(cpu, Zd, combine(cpu, operation, T, n, cpu.readZ(Zm)));
  const copy = copier(cpu, cpu.vectorBytes);
  const to = cpu.writeZ(Zd);
  return () => copy(to, n);
}

export function threeVectors(mnemonic: string, opc: string, operation: Operation, requires = sve): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.<T>, <Zn>.<T>, <Zm>.<T>`,
    encoding: `00000100 T:2 1 Zm:5 ${opc} Zn:5 Zd:5`,
    operands: { T },
    requires,
    bind: (operands, cpu) => bindThreeVectors(cpu, operation, operands),
  });
}

function bitwise(mnemonic: string, opc: string, operation: Operation, aliases: readonly Alias[] = []): Instruction {
  const syntax = (letter: string): string => `${mnemonic} <Zd>.${letter}, <Zn>.${letter}, <Zm>.${letter}`;
  return defineInstruction({
    syntax: syntax("d"),
    encoding: `00000100 ${opc} 1 Zm:5 001100 Zn:5 Zd:5`,
    aliases: [...aliases, ...[..."bhs"].map((letter) => ({ syntax: syntax(letter), printed: false }))],
    requires: sve,
    bind: (operands, cpu) => bindThreeVectors(cpu, operation, operands),
  });
}

/** `opcode` is bits 20 to 13. */
export function merging(mnemonic: string, opcode: string, operation: Operation, allowedSizes = T): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zdn>.<T>, <Pg>/m, <Zdn>.<T>, <Zm>.<T>`,
    encoding: `00000100 T:2 0 ${opcode} Pg:3 Zm:5 Zdn:5`,
    operands: { T: allowedSizes },
    requires: sve,
    prefixable: prefixableUnderPg("Zdn"),
    bind: ({ Zdn, Pg, Zm, T }, cpu) =>
      predicated(cpu, Zdn, Pg, T, combine(cpu, operation, T, cpu.readZ(Zdn), cpu.readZ(Zm))),
  });
}

const inPlace = { requires: sve, prefixable: { destination: "Zdn" } };

function withImmediate(
  mnemonic: string,
  suffix: string,
  encoding: string,
  imm: OperandKind,
  operation: Operation,
  size?: number,
): Instruction {
  return defineInstruction({
    ...inPlace,
    syntax: `${mnemonic} <Zdn>.${suffix}, <Zdn>.${suffix}, #<imm>`,
    encoding,
    operands: { T, imm },
    bind: ({ Zdn, imm, T = size as number }, cpu) =>
      unpredicated(cpu, Zdn, combineWith(cpu, operation, T, Zdn, constant(cpu, T, imm))),
  });
}

function withShiftedByte(mnemonic: string, opc: string, operation: Operation): Forms {
  return SIZES.map((size) => {
    const encoding = `00100101 ${bits(size)} 100 ${opc} 11 ${size === 0 ? "0 imm:8" : "imm:9"} Zdn:5`;
    return withImmediate(mnemonic, LETTERS[size], encoding, shiftedByte(size, false), operation, size);
  });
}

function withByte(mnemonic: string, opc: string, operation: Operation, signed: boolean): Instruction {
  return withImmediate(mnemonic, "<T>", `00100101 T:2 1 ${opc} 110 imm:8 Zdn:5`, immediate({ signed }), operation);
}

/** `inverse` is the mnemonic that takes the complement of the immediate. */
function withBitmask(mnemonic: string, inverse: string, opc: string, operation: Operation): Instruction {
  const spelling = (size: number, inverted = false): Alias => ({
    syntax: `${inverted ? inverse : mnemonic} <Zdn>.${LETTERS[size]}, <Zdn>.${LETTERS[size]}, #<imm>`,
    operands: { imm: bitmask(size, inverted ? "inverted" : "hex") },
  });
  return defineInstruction({
    ...inPlace,
    ...spelling(3),
    encoding: `00000101 ${opc} 0000 imm:13 Zdn:5`,
    aliases: [
      ...[0, 1, 2].map((size) => spelling(size)),
      ...SIZES.map((size) => ({ ...spelling(size, true), printed: false })),
    ],
    bind: ({ Zdn, imm }, cpu) =>
      unpredicated(cpu, Zdn, combineWith(cpu, operation, 3, Zdn, constant(cpu, 3, ...bitmaskHalves(imm)))),
  });
}

export const arithmetic: FormGroup = defineGroup({
  mnemonics: "add and bic eon eor mov mul orn orr sabd smax smin sub subr uabd umax umin",
  encodings: ["00000100 xx1xxxxx 0x1x00", "00000100 xxxxxxxx 000", "00000101 xx0000", "00100101 xx1xx0xx 11"],
  forms: () => [
    threeVectors("add", "000000", add),
    threeVectors("sub", "000001", sub),
    threeVectors("mul", "011000", mul, sve2),
    bitwise("and", "00", and),
    bitwise("orr", "01", orr, [{ syntax: "mov <Zd>.d, <Zn>.d", where: { Zm: "Zn" } }]),
    bitwise("eor", "10", eor),
    bitwise("bic", "11", bic),

    merging("add", "00000 000", add),
    merging("sub", "00001 000", sub),
    merging("subr", "00011 000", reversed(sub)),
    merging("smax", "01000 000", smax),
    merging("umax", "01001 000", umax),
    merging("smin", "01010 000", smin),
    merging("umin", "01011 000", umin),
    merging("sabd", "01100 000", absoluteDifference(true)),
    merging("uabd", "01101 000", absoluteDifference(false)),
    merging("mul", "10000 000", mul),
    merging("orr", "11000 000", orr),
    merging("eor", "11001 000", eor),
    merging("and", "11010 000", and),
    merging("bic", "11011 000", bic),

    withShiftedByte("add", "000", add),
    withShiftedByte("sub", "001", sub),
    withShiftedByte("subr", "011", reversed(sub)),
    withByte("smax", "01000", smax, true),
    withByte("umax", "01001", umax, false),
    withByte("smin", "01010", smin, true),
    withByte("umin", "01011", umin, false),
    withByte("mul", "10000", mul, true),
    withBitmask("orr", "orn", "00", orr),
    withBitmask("eor", "eon", "01", eor),
    withBitmask("and", "bic", "10", and),
  ],
});
