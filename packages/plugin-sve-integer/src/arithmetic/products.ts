// Products and quotients, in elements of one size.
import { div, doublingMulHigh, type Expression, mul, mulAdd, mulHigh, polynomialMul, sub, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms } from "@bfsim/registry";
import { active, bySign, setZ, signedOf, unsignedOf } from "../elements.js";
import { prefixableUnderPg, sizes, T } from "../operands.js";
import { sve } from "../requirements.js";
import { byElement, merging, reversed, type Ternary, unpredicated, withByte } from "../shapes.js";

function accumulating(writingAddend: string, writingFactor: string, S: number, operation: Ternary): Forms {
  const shape = { operands: { T }, requires: sve };
  const result = (size: number, ...numbers: number[]): Expression => {
    const [n, m, addend] = numbers.map((number) => z(number, signedOf(size)));
    return operation(n, m, addend);
  };
  return [
    defineInstruction({
      ...shape,
      syntax: `${writingAddend} <Zda>.<T>, <Pg>/m, <Zn>.<T>, <Zm>.<T>`,
      encoding: `00000100 T:2 0 Zm:5 01 ${S} Pg:3 Zn:5 Zda:5`,
      prefixable: prefixableUnderPg("Zda"),
      behaviour: ({ Zda, Pg, Zn, Zm, T }) => setZ(Zda, result(T, Zn, Zm, Zda), active(Pg, T)),
    }),
    defineInstruction({
      ...shape,
      syntax: `${writingFactor} <Zdn>.<T>, <Pg>/m, <Zm>.<T>, <Za>.<T>`,
      encoding: `00000100 T:2 0 Zm:5 11 ${S} Pg:3 Za:5 Zdn:5`,
      prefixable: prefixableUnderPg("Zdn"),
      behaviour: ({ Zdn, Pg, Zm, Za, T }) => setZ(Zdn, result(T, Zdn, Zm, Za), active(Pg, T)),
    }),
    byElement(writingAddend, `00001 ${S}`, operation, { accumulates: true }),
  ];
}

function doubling(mnemonic: string, R: number): Forms {
  const operation: Ternary = (n, m) => doublingMulHigh(n, m, { rounds: R === 1 });
  return [
    unpredicated(mnemonic, `00000100 T:2 1 Zm:5 01110 ${R}`, signedOf, operation),
    byElement(mnemonic, `11110 ${R}`, operation),
  ];
}

function doublingInto(mnemonic: string, S: number): Forms {
  const operation: Ternary = (n, m, addend) => doublingMulHigh(n, m, { rounds: true, addend, subtracts: S === 1 });
  return [
    unpredicated(mnemonic, `01000100 T:2 0 Zm:5 01110 ${S}`, signedOf, operation, { accumulates: true }),
    byElement(mnemonic, `00010 ${S}`, operation, { accumulates: true }),
  ];
}

export const products: FormGroup = defineGroup({
  mnemonics: "mad mla mls msb mul pmul sdiv sdivr smulh udiv udivr umulh",
  encodings: ["00000100 xx0", "00100101 xx110000 110", "01000100 xx1xxxxx 111110", "0x000100 xx1xxxxx 0xx0"],
  forms: () => [
    unpredicated("mul", "00000100 T:2 1 Zm:5 011000", signedOf, mul),
    merging("mul", "00000100 T:2 010000 000", signedOf, mul, { requires: sve }),
    withByte("mul", "10000", signedOf, mul),
    byElement("mul", "111110", mul),
    accumulating("mla", "mad", 0, (n, m, addend) => mulAdd(addend, n, m)),
    accumulating("mls", "msb", 1, (n, m, addend) => sub(addend, mul(n, m))),
    bySign((s, U, typeOf) => [
      unpredicated(`${s}mulh`, `00000100 T:2 1 Zm:5 01101 ${U}`, typeOf, mulHigh),
      merging(`${s}mulh`, `00000100 T:2 01001 ${U} 000`, typeOf, mulHigh, { requires: sve }),
      merging(`${s}div`, `00000100 T:2 01010 ${U} 000`, typeOf, div, { requires: sve, sizes: sizes(2, 3) }),
      merging(`${s}divr`, `00000100 T:2 01011 ${U} 000`, typeOf, reversed(div), { requires: sve, sizes: sizes(2, 3) }),
    ]),
    unpredicated("pmul", "00000100 T:2 1 Zm:5 011001", unsignedOf, (n, m) => polynomialMul("u8", n, m), {
      sizes: sizes(0, 0),
    }),
  ],
});

export const doublingProducts: FormGroup = defineGroup({
  mnemonics: "sqdmulh sqrdmlah sqrdmlsh sqrdmulh",
  encodings: ["01000100 xx1xxxxx 00010", "0x000100 xxxxxxxx x1110"],
  forms: () => [["sqdmulh", "sqrdmulh"].map(doubling), ["sqrdmlah", "sqrdmlsh"].map(doublingInto)],
});
