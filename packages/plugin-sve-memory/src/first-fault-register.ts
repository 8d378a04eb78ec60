import { and, constant, ffr, flagsOfTest, p, set, setFlags } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { nonStreaming } from "./requirements.js";

const requires = nonStreaming("sve");

function predicatedRead(mnemonic: string, S: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Pd>.b, <Pg>/z`,
    encoding: `00100101 0 ${S} 011000 1111000 Pg:4 0 Pd:4`,
    requires,
    behaviour({ Pd, Pg }, { vectorBytes }) {
      const active = p(Pg, 1);
      const result = and(ffr(1), active);
      return [set(p(Pd, 1), result), S === 1 && setFlags(flagsOfTest(active, result, vectorBytes))];
    },
  });
}

export const firstFaultRegister: FormGroup = defineGroup({
  mnemonics: "rdffr rdffrs setffr wrffr",
  encodings: ["00100101 0xxx1x0x 1xx100"],
  forms: () => [
    defineInstruction({
      syntax: "setffr",
      encoding: "00100101 00 101100 1001000 0000 00000",
      requires,
      behaviour: () => set(ffr(1), constant("bool", true)),
    }),
    defineInstruction({
      syntax: "wrffr <Pn>.b",
      encoding: "00100101 00 101000 1001000 Pn:4 00000",
      requires,
      behaviour: ({ Pn }) => set(ffr(1), p(Pn, 1)),
    }),
    defineInstruction({
      syntax: "rdffr <Pd>.b",
      encoding: "00100101 00 011001 1111000 0000 0 Pd:4",
      requires,
      behaviour: ({ Pd }) => set(p(Pd, 1), ffr(1)),
    }),
    predicatedRead("rdffr", 0),
    predicatedRead("rdffrs", 1),
  ],
});
