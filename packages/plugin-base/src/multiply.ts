import { add, convert, mul, mulHigh, set, sub, type Type, x } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { requires } from "./requirements.js";
import { W, type Width, X, ZR } from "./width.js";

/** One way to multiply, which has an adding and a subtracting form. */
interface Product {
  readonly mnemonics: readonly [add: string, subtract: string];
  /** For an addend of zero. */
  readonly aliases: readonly [add: string, subtract: string];
  readonly result: Width;
  readonly factor: Type;
  readonly op31: string;
}

const PRODUCTS: readonly Product[] = [
  { mnemonics: ["madd", "msub"], aliases: ["mul", "mneg"], result: W, factor: "u32", op31: "000" },
  { mnemonics: ["madd", "msub"], aliases: ["mul", "mneg"], result: X, factor: "u64", op31: "000" },
  { mnemonics: ["smaddl", "smsubl"], aliases: ["smull", "smnegl"], result: X, factor: "i32", op31: "001" },
  { mnemonics: ["umaddl", "umsubl"], aliases: ["umull", "umnegl"], result: X, factor: "u32", op31: "101" },
];

function multiplyAdd({ mnemonics, aliases, result: { R, sf, type }, factor, op31 }: Product, o0: 0 | 1): Instruction {
  const operands = `<${R}d>, ${factor === "u64" ? "<Xn>, <Xm>" : "<Wn>, <Wm>"}`;
  return defineInstruction({
    syntax: `${mnemonics[o0]} ${operands}, <${R}a>`,
    encoding: `${sf} 00 11011 ${op31} Rm:5 ${o0} Ra:5 Rn:5 Rd:5`,
    requires,
    aliases: [{ syntax: `${aliases[o0]} ${operands}`, where: { Ra: ZR } }],
    behaviour({ Rd, Rn, Rm, Ra }) {
      const product = mul(convert(type, x(Rn, factor)), convert(type, x(Rm, factor)));
      return set(x(Rd, type), o0 ? sub(x(Ra, type), product) : add(product, Ra === ZR ? 0 : x(Ra, type)));
    },
  });
}

function multiplyHigh(mnemonic: string, U: string, type: Type): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Xd>, <Xn>, <Xm>`,
    encoding: `1 00 11011 ${U} 10 Rm:5 0 (11111) Rn:5 Rd:5`,
    requires,
    behaviour: ({ Rd, Rn, Rm }) => set(x(Rd), mulHigh(x(Rn, type), x(Rm, type))),
  });
}

export const multiply: FormGroup = defineGroup({
  mnemonics: "madd mneg msub mul smaddl smnegl smsubl smulh smull umaddl umnegl umsubl umulh umull",
  encodings: ["10011011 x01", "10011011 x10xxxxx 0", "x0011011 000"],
  forms: () => [
    PRODUCTS.map((product) => [multiplyAdd(product, 0), multiplyAdd(product, 1)]),
    multiplyHigh("smulh", "0", "i64"),
    multiplyHigh("umulh", "1", "u64"),
  ],
});
