import { add, type Expression, indexed, maxNum, minNum, mul, mulAdd, negate, set, sub, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";

const requires = { features: ["sve-b16b16"], mode: modes.sveStreamingWithSme2 };

function threeVectors(mnemonic: string, opc: string, operation: typeof add): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.h, <Zn>.h, <Zm>.h`,
    encoding: `01100101 00 0 Zm:5 000 ${opc} Zn:5 Zd:5`,
    requires,
    behaviour: ({ Zd, Zn, Zm }) => set(z(Zd, "bf16"), operation(z(Zn, "bf16"), z(Zm, "bf16"))),
  });
}

function byElement(
  mnemonic: string,
  opc: string,
  value: (d: Expression, n: Expression, m: Expression) => Expression,
): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.h, <Zn>.h, <Zm>.h[<index>]`,
    encoding: `01100100 0 index:1 1 index:2 Zm:3 ${opc} Zn:5 Zd:5`,
    requires,
    prefixable: mnemonic === "bfmul" ? undefined : { destination: "Zd" },
    behaviour: ({ Zd, Zn, Zm, index }) =>
      set(z(Zd, "bf16"), value(z(Zd, "bf16"), z(Zn, "bf16"), indexed(z(Zm, "bf16"), index))),
  });
}

function bfclamp(): Instruction {
  return defineInstruction({
    syntax: "bfclamp <Zd>.h, <Zn>.h, <Zm>.h",
    encoding: "01100100 00 1 Zm:5 001001 Zn:5 Zd:5",
    requires,
    prefixable: { destination: "Zd" },
    behaviour: ({ Zd, Zn, Zm }) => set(z(Zd, "bf16"), minNum(maxNum(z(Zn, "bf16"), z(Zd, "bf16")), z(Zm, "bf16"))),
  });
}

export const arithmetic: FormGroup = defineGroup({
  mnemonics: "bfadd bfclamp bfmla bfmls bfmul bfsub",
  encodings: ["01100100 0x1xxxxx 00x0", "01100101 000xxxxx 0000"],
  forms: () => [
    threeVectors("bfadd", "000", add),
    threeVectors("bfsub", "001", sub),
    threeVectors("bfmul", "010", mul),
    byElement("bfmla", "000010", mulAdd),
    byElement("bfmls", "000011", (d, n, m) => mulAdd(d, negate(n), m)),
    byElement("bfmul", "001010", (_, n, m) => mul(n, m)),
    bfclamp(),
  ],
});
