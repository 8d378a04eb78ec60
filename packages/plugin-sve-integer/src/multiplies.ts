import { defineGroup, defineInstruction, type FormGroup, type Forms, type Operands } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { merging, threeVectors } from "./arithmetic.js";
import { type Producer, predicated, unpredicated } from "./elements.js";
import { LETTERS, prefixableUnderPg, sizes, T } from "./operands.js";
import { add, combine, combineWith, mul, type Operation, reversed, sub } from "./operations.js";
import { sve, sve2 } from "./requirements.js";

/** Extends an element of up to 32 bits to its number. */
function numberOf(element: number, signed: boolean): number {
  return signed ? element : element >>> 0;
}

function highHalf(signed: boolean): Operation {
  return {
    signed,
    narrow: (a, b, width) => Number((BigInt(numberOf(a, signed)) * BigInt(numberOf(b, signed))) >> BigInt(width)) | 0,
    wide: (a, b) => (a * b) >> 64n,
  };
}

/** Division by zero gives zero. */
function quotient(signed: boolean): Operation {
  return {
    signed,
    narrow: (a, b) => (numberOf(a, signed) / numberOf(b, signed)) | 0,
    wide: (a, b) => (b === 0n ? 0n : a / b),
  };
}

function withSign(letter: string, U: number): Forms {
  const signed = U === 0;
  return [
    merging(`${letter}mulh`, `1001${U} 000`, highHalf(signed)),
    threeVectors(`${letter}mulh`, `01101${U}`, highHalf(signed), sve2),
    merging(`${letter}div`, `1010${U} 000`, quotient(signed), sizes(2, 3)),
    merging(`${letter}divr`, `1011${U} 000`, reversed(quotient(signed)), sizes(2, 3)),
  ];
}

function product(cpu: Cpu, size: number, Zn: number, Zm: number): Producer {
  return combine(cpu, mul, size, cpu.readZ(Zn), cpu.readZ(Zm));
}

function accumulating(writingAddend: string, writingFactor: string, op: number, operation: Operation): Forms {
  const shape = { operands: { T }, requires: sve };
  return [
    defineInstruction({
      ...shape,
      syntax: `${writingAddend} <Zda>.<T>, <Pg>/m, <Zn>.<T>, <Zm>.<T>`,
      encoding: `00000100 T:2 0 Zm:5 01 ${op} Pg:3 Zn:5 Zda:5`,
      prefixable: prefixableUnderPg("Zda"),
      bind: ({ Zda, Pg, Zn, Zm, T }, cpu) =>
        predicated(cpu, Zda, Pg, T, combineWith(cpu, operation, T, Zda, product(cpu, T, Zn, Zm))),
    }),
    defineInstruction({
      ...shape,
      syntax: `${writingFactor} <Zdn>.<T>, <Pg>/m, <Zm>.<T>, <Za>.<T>`,
      encoding: `00000100 T:2 0 Zm:5 11 ${op} Pg:3 Za:5 Zdn:5`,
      prefixable: prefixableUnderPg("Zdn"),
      bind: ({ Zdn, Pg, Zm, Za, T }, cpu) =>
        predicated(cpu, Zdn, Pg, T, combineWith(cpu, operation, T, Za, product(cpu, T, Zdn, Zm))),
    }),
  ];
}

/** Multiplies each 128-bit segment of Zn by one element of that segment of Zm. */
function indexedProduct(cpu: Cpu, size: number, { Zn, Zm, index }: Operands): Producer {
  const { bytes, vectorBytes } = cpu;
  const from = cpu.readZ(Zm) + (index << size);
  return combineWith(cpu, mul, size, Zn, (to) => {
    for (let at = 0; at < vectorBytes; at++) bytes[to + at] = bytes[from + (at & ~15) + (at & ((1 << size) - 1))];
  });
}

const INDEXED_FIELDS = ["0 index:1 1 index:2 Zm:3", "10 1 index:2 Zm:3", "11 1 index:1 Zm:4"];

function byElement(mnemonic: string, opc: string, operation?: Operation): Forms {
  return [1, 2, 3].map((size) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>.${LETTERS[size]}, <Zn>.${LETTERS[size]}, <Zm>.${LETTERS[size]}[<index>]`,
      encoding: `01000100 ${INDEXED_FIELDS[size - 1]} ${opc} Zn:5 Zd:5`,
      requires: sve2,
      prefixable: operation && { destination: "Zd" },
      bind(operands, cpu) {
        const { Zd } = operands;
        const produce = indexedProduct(cpu, size, operands);
        return unpredicated(cpu, Zd, operation ? combineWith(cpu, operation, size, Zd, produce) : produce);
      },
    }),
  );
}

export const multiplies: FormGroup = defineGroup({
  mnemonics: "mad mla mls msb mul sdiv sdivr smulh udiv udivr umulh",
  encodings: ["00000100 xx010xxx 000", "00000100 xx0xxxxx x1", "01000100 xx1xxxxx 111110", "0x000100 xx1xxxxx 0xx01"],
  forms: () => [
    ["s", "u"].map(withSign),
    accumulating("mla", "mad", 0, add),
    accumulating("mls", "msb", 1, sub),
    byElement("mla", "000010", add),
    byElement("mls", "000011", sub),
    byElement("mul", "111110"),
  ],
});
