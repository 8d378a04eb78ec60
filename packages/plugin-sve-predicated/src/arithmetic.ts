import {
  active,
  add,
  integers,
  lanewise,
  max,
  maxNum,
  min,
  minNum,
  mul,
  mulAdd,
  negate,
  scale,
  sub,
  z,
} from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";

const mode = modes.sveStreamingWithSme2;

function destructive(mnemonic: string, opc: string, operation: typeof add): Instruction {
  const scales = operation === scale;
  return defineInstruction({
    syntax: `${mnemonic} <Zdn>.h, <Pg>/m, <Zdn>.h, <Zm>.h`,
    encoding: `01100101 00 00 ${opc} 100 Pg:3 Zm:5 Zdn:5`,
    requires: { features: [scales ? "sve-bfscale" : "sve-b16b16"], mode },
    prefixable: { destination: "Zdn", predicate: "Pg", elementBytes: 2 },
    bind: ({ Zdn, Pg, Zm }, cpu) => {
      const value = operation(z(Zdn, "h"), scales ? integers(Zm) : z(Zm, "h"));
      return lanewise(cpu, { to: z(Zdn, "h"), value, when: active(Pg, "h") });
    },
  });
}

function multiplyAdd(mnemonic: string, S: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zda>.h, <Pg>/m, <Zn>.h, <Zm>.h`,
    encoding: `01100101 00 1 Zm:5 00 ${S} Pg:3 Zn:5 Zda:5`,
    requires: { features: ["sve-b16b16"], mode },
    prefixable: { destination: "Zda", predicate: "Pg", elementBytes: 2 },
    bind: ({ Zda, Pg, Zn, Zm }, cpu) => {
      const value = mulAdd(z(Zda, "h"), S ? negate(z(Zn, "h")) : z(Zn, "h"), z(Zm, "h"));
      return lanewise(cpu, { to: z(Zda, "h"), value, when: active(Pg, "h") });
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
