import { p, select, set, unsigned, z } from "@bfsim/behaviour";
import { choice, defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";
import { breach } from "./rules.js";

const requires = { features: ["sve|sme"], mode: modes.sve };

function unpredicated(): Instruction {
  return defineInstruction({
    syntax: "movprfx <Zd>, <Zn>",
    encoding: "00000100 00 1 00000 101111 Zn:5 Zd:5",
    requires,
    constrainsNext: breach,
    behaviour: ({ Zd, Zn }) => set(z(Zd, "u8"), z(Zn, "u8")),
  });
}

function predicated(): Instruction {
  return defineInstruction({
    syntax: "movprfx <Zd>.<T>, <Pg>/<M>, <Zn>.<T>",
    encoding: "00000100 T:2 01000 M:1 001 Pg:3 Zn:5 Zd:5",
    operands: { T: choice(["b", "h", "s", "d"]), M: choice(["z", "m"]) },
    requires,
    constrainsNext: breach,
    behaviour({ Zd, Pg, Zn, T, M }) {
      const type = unsigned(1 << T);
      const [d, n, active] = [z(Zd, type), z(Zn, type), p(Pg, type)];
      return M ? set(d, n, { when: active }) : set(d, select(active, n, 0));
    },
  });
}

export const movprfx: FormGroup = defineGroup({
  mnemonics: "movprfx",
  encodings: ["00000100 xxxx000x x01"],
  forms: () => [unpredicated(), predicated()],
});
