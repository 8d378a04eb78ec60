import { copier } from "@bfsim/lanes";
import { choice, defineGroup, defineInstruction, type FormGroup, modes } from "@bfsim/registry";
import { breach } from "./rules.js";

const requires = { features: ["sve|sme"], mode: modes.sve };

const unpredicated = defineInstruction({
  syntax: "movprfx <Zd>, <Zn>",
  encoding: "00000100 00 1 00000 101111 Zn:5 Zd:5",
  requires,
  constrainsNext: breach,
  bind: ({ Zd, Zn }, cpu) => {
    const from = cpu.readZ(Zn);
    const to = cpu.writeZ(Zd);
    const copy = copier(cpu, cpu.vectorBytes);
    return () => copy(to, from);
  },
});

const predicated = defineInstruction({
  syntax: "movprfx <Zd>.<T>, <Pg>/<M>, <Zn>.<T>",
  encoding: "00000100 T:2 01000 M:1 001 Pg:3 Zn:5 Zd:5",
  operands: { T: choice(["b", "h", "s", "d"]), M: choice(["z", "m"]) },
  requires,
  constrainsNext: breach,
  bind: ({ Zd, Pg, Zn, T, M }, cpu) => {
    const { bytes, vectorBytes } = cpu;
    const predicate = cpu.readP(Pg);
    const from = cpu.readZ(Zn);
    const to = cpu.writeZ(Zd);
    return () => {
      for (let byte = 0; byte < vectorBytes; byte++) {
        const bit = (byte >> T) << T;
        if ((bytes[predicate + (bit >> 3)] >> (bit & 7)) & 1) bytes[to + byte] = bytes[from + byte];
        else if (!M) bytes[to + byte] = 0;
      }
    };
  },
});

export const movprfx: FormGroup = defineGroup({
  mnemonics: "movprfx",
  encodings: ["00000100 xxxx000x x01"],
  forms: () => [unpredicated, predicated],
});
