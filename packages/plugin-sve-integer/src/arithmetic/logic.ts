import { and, constant, not, or, rotateRight, selectBits, set, xor, z } from "@bfsim/behaviour";
import { type Alias, defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { PARTS, setZ, unsignedOf } from "../elements.js";
import { amountAround, bitmask, bitmaskConstant, rightAmount } from "../immediates.js";
import { LETTERS, SIZES, T } from "../operands.js";
import { sve, sve2 } from "../requirements.js";
import { type Binary, merging, type Ternary } from "../shapes.js";

const bic: Binary = (n, m) => and(n, not(m));

/** `ofOne` is the result where both sources are one register. If that is zero, the register is not read. */
function bitwise(
  mnemonic: string,
  opc: string,
  operation: Binary,
  ofOne: "itself" | "zero",
  aliases: readonly Alias[] = [],
): Instruction {
  const syntax = (letter: string): string => `${mnemonic} <Zd>.${letter}, <Zn>.${letter}, <Zm>.${letter}`;
  return defineInstruction({
    syntax: syntax("d"),
    encoding: `00000100 ${opc} 1 Zm:5 001100 Zn:5 Zd:5`,
    aliases: [...aliases, ...[..."bhs"].map((letter) => ({ syntax: syntax(letter), printed: false }))],
    requires: sve,
    behaviour({ Zd, Zn, Zm }) {
      if (Zn === Zm) return setZ(Zd, ofOne === "zero" ? constant("u64", 0) : z(Zn, "u64"));
      return setZ(Zd, operation(z(Zn, "u64"), z(Zm, "u64")));
    },
  });
}

/** `inverse` is the mnemonic that takes the complement of the immediate. */
function withBitmask(mnemonic: string, inverse: string, opc: string, operation: Binary): Instruction {
  const spelling = (size: number, inverted = false): Alias => ({
    syntax: `${inverted ? inverse : mnemonic} <Zdn>.${LETTERS[size]}, <Zdn>.${LETTERS[size]}, #<imm>`,
    operands: { imm: bitmask(size, inverted ? "inverted" : "hex") },
  });
  return defineInstruction({
    ...spelling(3),
    encoding: `00000101 ${opc} 0000 imm:13 Zdn:5`,
    aliases: [
      ...[0, 1, 2].map((size) => spelling(size)),
      ...SIZES.map((size) => ({ ...spelling(size, true), printed: false })),
    ],
    requires: sve,
    prefixable: { destination: "Zdn" },
    behaviour({ Zdn, imm }) {
      const mask = bitmaskConstant(imm);
      return setZ(Zdn, operation(z(Zdn, mask.type), mask));
    },
  });
}

function ternary(mnemonic: string, opc: string, o2: number, operation: Ternary): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zdn>.d, <Zdn>.d, <Zm>.d, <Zk>.d`,
    encoding: `00000100 ${opc} 1 Zm:5 00111 ${o2} Zk:5 Zdn:5`,
    requires: sve2,
    prefixable: { destination: "Zdn" },
    behaviour: ({ Zdn, Zm, Zk }) => setZ(Zdn, operation(z(Zdn, "u64"), z(Zm, "u64"), z(Zk, "u64"))),
  });
}

function xar(size: number): Instruction {
  const [letter, type] = [LETTERS[size], unsignedOf(size)];
  return defineInstruction({
    syntax: `xar <Zdn>.${letter}, <Zdn>.${letter}, <Zm>.${letter}, #<amount>`,
    encoding: `00000100 ${amountAround("1", size)} 001101 Zm:5 Zdn:5`,
    operands: { amount: rightAmount(size) },
    requires: sve2,
    prefixable: { destination: "Zdn" },
    behaviour: ({ Zdn, Zm, amount }) => setZ(Zdn, rotateRight(xor(z(Zdn, type), z(Zm, type)), amount % (8 << size))),
  });
}

/** Writes the bottom or the top element of each pair, from that of Zn and the other of Zm. */
function interleavingEor(mnemonic: string, top: number): Instruction {
  const [own, other] = [PARTS[top], PARTS[1 - top]];
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.<T>, <Zn>.<T>, <Zm>.<T>`,
    encoding: `01000101 T:2 0 Zm:5 10010 ${top} Zn:5 Zd:5`,
    operands: { T },
    requires: sve2,
    prefixable: { destination: "Zd" },
    behaviour({ Zd, Zn, Zm, T }) {
      const type = unsignedOf(T);
      return set(own(z(Zd, type)), xor(own(z(Zn, type)), other(z(Zm, type))));
    },
  });
}

export const logic: FormGroup = defineGroup({
  mnemonics: "and bic eon eor mov orn orr",
  encodings: ["00000100 xx0110xx 000", "00000100 xx1xxxxx 001100", "00000101 xx0000"],
  forms: () => [
    bitwise("and", "00", and, "itself"),
    bitwise("orr", "01", or, "itself", [{ syntax: "mov <Zd>.d, <Zn>.d", where: { Zm: "Zn" } }]),
    bitwise("eor", "10", xor, "zero"),
    bitwise("bic", "11", bic, "zero"),
    merging("orr", "00000100 T:2 011000 000", unsignedOf, or, { requires: sve }),
    merging("eor", "00000100 T:2 011001 000", unsignedOf, xor, { requires: sve }),
    merging("and", "00000100 T:2 011010 000", unsignedOf, and, { requires: sve }),
    merging("bic", "00000100 T:2 011011 000", unsignedOf, bic, { requires: sve }),
    withBitmask("orr", "orn", "00", or),
    withBitmask("eor", "eon", "01", xor),
    withBitmask("and", "bic", "10", and),
  ],
});

export const ternaryLogic: FormGroup = defineGroup({
  mnemonics: "bcax bsl bsl1n bsl2n eor3 eorbt eortb nbsl xar",
  encodings: ["00000100 xx1xxxxx 0011", "01000101 xx0xxxxx 10010"],
  forms: () => [
    ternary("eor3", "00", 0, xor),
    ternary("bcax", "01", 0, (n, m, k) => xor(n, bic(m, k))),
    ternary("bsl", "00", 1, (n, m, k) => selectBits(k, n, m)),
    ternary("bsl1n", "01", 1, (n, m, k) => selectBits(k, not(n), m)),
    ternary("bsl2n", "10", 1, (n, m, k) => selectBits(k, n, not(m))),
    ternary("nbsl", "11", 1, (n, m, k) => not(selectBits(k, n, m))),
    SIZES.map(xar),
    ["eorbt", "eortb"].map(interleavingEor),
  ],
});
