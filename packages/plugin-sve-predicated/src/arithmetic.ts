import {
  add,
  type Expression,
  max,
  maxNum,
  min,
  minNum,
  mul,
  mulAdd,
  negate,
  p,
  scale,
  set,
  sub,
  z,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";

const mode = modes.sveStreamingWithSme2;

function destructive(
  mnemonic: string,
  opc: string,
  operation: (a: Expression, b: Expression) => Expression,
): Instruction {
  const scales = operation === scale;
  return defineInstruction({
    syntax: `${mnemonic} <Zdn>.h, <Pg>/m, <Zdn>.h, <Zm>.h`,
    encoding: `01100101 00 00 ${opc} 100 Pg:3 Zm:5 Zdn:5`,
    requires: { features: [scales ? "sve-bfscale" : "sve-b16b16"], mode },
    prefixable: { destination: "Zdn", predicate: "Pg", elementBytes: 2 },
    behaviour: ({ Zdn, Pg, Zm }) =>
      set(z(Zdn, "bf16"), operation(z(Zdn, "bf16"), z(Zm, scales ? "i16" : "bf16")), { when: p(Pg, "bf16") }),
  });
}

function multiplyAdd(mnemonic: string, S: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zda>.h, <Pg>/m, <Zn>.h, <Zm>.h`,
    encoding: `01100101 00 1 Zm:5 00 ${S} Pg:3 Zn:5 Zda:5`,
    requires: { features: ["sve-b16b16"], mode },
    prefixable: { destination: "Zda", predicate: "Pg", elementBytes: 2 },
    behaviour({ Zda, Pg, Zn, Zm }) {
      const value = mulAdd(z(Zda, "bf16"), S ? negate(z(Zn, "bf16")) : z(Zn, "bf16"), z(Zm, "bf16"));
      return set(z(Zda, "bf16"), value, { when: p(Pg, "bf16") });
    },
  });
}

export const arithmetic: FormGroup = defineGroup({
  mnemonics: "bfadd bfmax bfmaxnm bfmin bfminnm bfmla bfmls bfmul bfscale bfsub",
  encodings: ["01100101 0000xxxx 100", "01100101 001xxxxx 00"],
  forms: () => [
    destructive("bfadd", "0000", add),
    destructive("bfsub", "0001", sub),
    destructive("bfmul", "0010", mul),
    destructive("bfmaxnm", "0100", maxNum),
    destructive("bfminnm", "0101", minNum),
    destructive("bfmax", "0110", max),
    destructive("bfmin", "0111", min),
    destructive("bfscale", "1001", scale),
    multiplyAdd("bfmla", 0),
    multiplyAdd("bfmls", 1),
  ],
});
