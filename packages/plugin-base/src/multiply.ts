import { defineGroup, defineInstruction, type FormGroup, type Instruction, type Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { carryOut, productHigh } from "./halves.js";
import { requires, W, type Width, X } from "./width.js";

/** One way to multiply, which has an adding and a subtracting form. */
interface Product {
  readonly mnemonics: readonly [add: string, subtract: string];
  /** For an addend of zero. */
  readonly aliases: readonly [add: string, subtract: string];
  readonly result: Width;
  readonly factors: Width;
  readonly op31: string;
  /** The product's high half, from the factors at these indices. A W result has none. */
  high?(words: Int32Array, n: number, m: number): number;
}

const PRODUCTS: readonly Product[] = [
  { mnemonics: ["madd", "msub"], aliases: ["mul", "mneg"], result: W, factors: W, op31: "000" },
  {
    mnemonics: ["madd", "msub"],
    aliases: ["mul", "mneg"],
    result: X,
    factors: X,
    op31: "000",
    high: (words, n, m) =>
      (productHigh(words[n], words[m]) + Math.imul(words[n], words[m + 1]) + Math.imul(words[n + 1], words[m])) | 0,
  },
  {
    mnemonics: ["smaddl", "smsubl"],
    aliases: ["smull", "smnegl"],
    result: X,
    factors: W,
    op31: "001",
    high: (words, n, m) =>
      (productHigh(words[n], words[m]) - ((words[n] >> 31) & words[m]) - ((words[m] >> 31) & words[n])) | 0,
  },
  {
    mnemonics: ["umaddl", "umsubl"],
    aliases: ["umull", "umnegl"],
    result: X,
    factors: W,
    op31: "101",
    high: (words, n, m) => productHigh(words[n], words[m]),
  },
];

function accumulate({ words }: Cpu, { high }: Product, o0: number, [n, m, a, d]: readonly number[]): Step {
  // Subtracting is adding the inverse, and 1.
  const flip = o0 ? -1 : 0;
  if (!high) {
    return () => {
      words[d] = words[a] + (Math.imul(words[n], words[m]) ^ flip) + o0;
      words[d + 1] = 0;
    };
  }
  return () => {
    const addend = words[a];
    const product = Math.imul(words[n], words[m]) ^ flip;
    const low = (addend + product + o0) | 0;
    words[d + 1] = words[a + 1] + (high(words, n, m) ^ flip) + carryOut(addend, product, low);
    words[d] = low;
  };
}

function multiplyAdd(product: Product, o0: 0 | 1): Instruction {
  const { mnemonics, aliases, result, factors, op31 } = product;
  const operands = `<${result.R}d>, <${factors.R}n>, <${factors.R}m>`;
  return defineInstruction({
    syntax: `${mnemonics[o0]} ${operands}, <${result.R}a>`,
    encoding: `${result.sf} 00 11011 ${op31} Rm:5 ${o0} Ra:5 Rn:5 Rd:5`,
    requires,
    aliases: [{ syntax: `${aliases[o0]} ${operands}`, where: { Ra: 31 } }],
    bind: ({ Rd, Rn, Rm, Ra }, cpu) =>
      accumulate(cpu, product, o0, [cpu.readX(Rn), cpu.readX(Rm), cpu.readX(Ra), cpu.writeX(Rd)]),
  });
}

function multiplyHigh(mnemonic: string, U: string, read: "getBigInt64" | "getBigUint64"): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Xd>, <Xn>, <Xm>`,
    encoding: `1 00 11011 ${U} 10 Rm:5 0 (11111) Rn:5 Rd:5`,
    requires,
    bind({ Rd, Rn, Rm }, cpu) {
      const { view } = cpu;
      const [n, m, d] = [4 * cpu.readX(Rn), 4 * cpu.readX(Rm), 4 * cpu.writeX(Rd)];
      return () => view.setBigInt64(d, (view[read](n, true) * view[read](m, true)) >> 64n, true);
    },
  });
}

export const multiply: FormGroup = defineGroup({
  mnemonics: "madd mneg msub mul smaddl smnegl smsubl smulh smull umaddl umnegl umsubl umulh umull",
  encodings: ["10011011 x01", "10011011 x10xxxxx 0", "x0011011 000"],
  forms: () => [
    PRODUCTS.map((product) => [multiplyAdd(product, 0), multiplyAdd(product, 1)]),
    multiplyHigh("smulh", "0", "getBigInt64"),
    multiplyHigh("umulh", "1", "getBigUint64"),
  ],
});
