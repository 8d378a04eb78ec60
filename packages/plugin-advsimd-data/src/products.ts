// Products that wrap: in the factors' width, in twice that, and summed in dot and matrix products.
import {
  convert,
  dotAdd,
  dotAddUnder,
  indexed,
  matrixFactors,
  mul,
  mulAdd,
  polynomialMul,
  set,
  sub,
  type Type,
  unsigned,
  v,
  z,
} from "@bfsim/behaviour";
import {
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  fromFields,
  type Instruction,
} from "@bfsim/registry";
import { byElement, indexedBits, type OfTwo, threeDifferent, threeSame } from "./classes.js";
import { needing } from "./requirements.js";
import { NARROW_VECTOR, of16Or32Bits, SIGNS, SIZED_TWO_WIDTHS, TWO_WIDTHS, VECTORS } from "./shapes.js";

const product: OfTwo = (n, m, { type }) => mul(convert(type, n), convert(type, m));
const addProduct: OfTwo = (n, m, d) => mulAdd(d, n, m);
const subtractProduct: OfTwo = (n, m, d) => sub(d, product(n, m, d));
const polynomial: OfTwo = (n, m, { type }) => polynomialMul(type, n, m);

export const products: FormGroup = defineGroup({
  mnemonics: "mla mls mul pmul pmull pmull2",
  encodings: [
    "0x001110 001xxxxx 111000",
    "0x001111 xxxxxxxx 1000x0",
    "0x101111 xxxxxxxx 0x00x0",
    "0xx01110 xx1xxxxx 1001x1",
  ],
  forms: () => [
    threeSame("mul", 0, "10011", [NARROW_VECTOR], product),
    threeSame("mla", 0, "10010", [NARROW_VECTOR], addProduct),
    threeSame("mls", 1, "10010", [NARROW_VECTOR], subtractProduct),
    byElement("mul", 0, "1000", of16Or32Bits(VECTORS), product),
    byElement("mla", 1, "0000", of16Or32Bits(VECTORS), addProduct),
    byElement("mls", 1, "0100", of16Or32Bits(VECTORS), subtractProduct),
    threeSame("pmul", 1, "10011", [VECTORS[0]], polynomial, { sign: unsigned }),
    threeDifferent(
      "pmull",
      0,
      "1110",
      SIZED_TWO_WIDTHS.filter(({ size }) => size === 0),
      polynomial,
      { sign: unsigned, wide: "d" },
    ),
  ],
});

function long(name: string, opcode: string, indexedOpcode: string, operation: OfTwo): Forms {
  return SIGNS.map(({ letter, U, sign }) => [
    threeDifferent(letter + name, U, opcode, TWO_WIDTHS, operation, { sign, wide: "d" }),
    byElement(letter + name, U, indexedOpcode, of16Or32Bits(SIZED_TWO_WIDTHS), operation, { sign, wide: "d" }),
  ]);
}

export const longProducts: FormGroup = defineGroup({
  mnemonics: "smlal smlal2 smlsl smlsl2 smull smull2 umlal umlal2 umlsl umlsl2 umull umull2",
  encodings: ["0xx01110 xx1xxxxx 1xx000", "0xx01111 01xxxxxx xx10x0", "0xx01111 10xxxxxx xx10x0"],
  forms: () => [
    long("mull", "1100", "1010", product),
    long("mlal", "1000", "0010", addProduct),
    long("mlsl", "1010", "0110", subtractProduct),
  ],
});

/** The types of the sums, and of the factors in Vn and Vm. */
type Types = readonly [d: Type, n: Type, m: Type];

const SIGNED: Types = ["i32", "i8", "i8"];
const UNSIGNED: Types = ["u32", "u8", "u8"];
const UNSIGNED_BY_SIGNED: Types = ["i32", "u8", "i8"];
const SIGNED_BY_UNSIGNED: Types = ["i32", "i8", "u8"];

/** `bits` are bits 24 to 10. Where they hold an index, every lane takes the same four bytes of Vm. */
function dot(mnemonic: string, U: number, bits: string, [d, n, m]: Types, feature: string): Instruction {
  const isIndexed = bits.includes("index");
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.<Ta>, <Vn>.<Tb>, <Vm>.${isIndexed ? "4b[<index>]" : "<Tb>"}`,
    encoding: `0 Q:1 ${U} 0111 ${bits} Rn:5 Rd:5`,
    operands: { Ta: fromFields(["Q"], choice(["2s", "4s"])), Tb: fromFields(["Q"], choice(["8b", "16b"])) },
    requires: needing(feature),
    behaviour({ Rd, Rn, Rm, Ta: Q, index }) {
      const sums = v(Rd, d, 2 << Q);
      return set(sums, dotAddUnder(sums, z(Rn, n), isIndexed ? indexed(z(Rm, m), index, 4) : z(Rm, m)));
    },
  });
}

function matrix(mnemonic: string, U: number, B: number, [d, n, m]: Types): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.4s, <Vn>.16b, <Vm>.16b`,
    encoding: `01 ${U} 01110 10 0 Rm:5 1010 ${B} 1 Rn:5 Rd:5`,
    requires: needing("i8mm"),
    behaviour({ Rd, Rn, Rm }) {
      const sums = v(Rd, d, 4);
      return set(sums, dotAdd(sums, ...matrixFactors(z(Rn, n), z(Rm, m), 8)));
    },
  });
}

export const dotProducts: FormGroup = defineGroup({
  mnemonics: "sdot smmla sudot udot ummla usdot usmmla",
  encodings: ["0xx01110 100xxxxx 10xxx1", "0xx01111 x0xxxxxx 111xx0"],
  forms: () => [
    dot("sdot", 0, "0 10 0 Rm:5 100101", SIGNED, "dotprod"),
    dot("udot", 1, "0 10 0 Rm:5 100101", UNSIGNED, "dotprod"),
    dot("usdot", 0, "0 10 0 Rm:5 100111", UNSIGNED_BY_SIGNED, "i8mm"),
    dot("sdot", 0, `1 10 ${indexedBits(2, "1110")}`, SIGNED, "dotprod"),
    dot("udot", 1, `1 10 ${indexedBits(2, "1110")}`, UNSIGNED, "dotprod"),
    dot("usdot", 0, `1 10 ${indexedBits(2, "1111")}`, UNSIGNED_BY_SIGNED, "i8mm"),
    dot("sudot", 0, `1 00 ${indexedBits(2, "1111")}`, SIGNED_BY_UNSIGNED, "i8mm"),
    matrix("smmla", 0, 0, SIGNED),
    matrix("ummla", 1, 0, UNSIGNED),
    matrix("usmmla", 0, 1, UNSIGNED_BY_SIGNED),
  ],
});
