import { constant, flags, leading, set, setFlags } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  fromFields,
  type Instruction,
  register,
} from "@bfsim/registry";
import { active } from "../elements.js";
import { T } from "../operands.js";
import { countOf, pattern } from "../pattern.js";
import { counters, sve } from "../requirements.js";
import { INVERTED, setCounter } from "./counters.js";

function ptrue(S: number): Instruction {
  return defineInstruction({
    syntax: `ptrue${S ? "s" : ""} <Pd>.<T>(, <pattern>)`,
    encoding: `00100101 T:2 01100 ${S} 111000 pattern:5 0 Pd:4`,
    operands: { T, pattern },
    requires: sve,
    behaviour({ Pd, T, pattern }, { vectorBytes }) {
      const count = countOf(pattern, vectorBytes >> T);
      const always = constant("bool", true);
      return [
        set(active(Pd, T), leading(count)),
        S === 1 && setFlags(flags(count > 0 ? { n: always } : { z: always, c: always })),
      ];
    },
  });
}

export const constantPredicates: FormGroup = defineGroup({
  mnemonics: "pfalse ptrue ptrues",
  encodings: ["00100101 xxxxx00x x11"],
  forms: () => [
    ptrue(0),
    ptrue(1),
    defineInstruction({
      syntax: "ptrue <PNd>.<T>",
      encoding: "00100101 T:2 100000 011110 00000 10 PNd:3",
      operands: { T },
      requires: counters,
      behaviour: ({ PNd, T }) => setCounter(PNd, constant("u16", INVERTED | (1 << T))),
    }),
    defineInstruction({
      syntax: "pfalse <Pd>.b",
      encoding: "00100101 00 011000 111001 000000 Pd:4",
      aliases: [{ syntax: "pfalse <PNd>.b", operands: { PNd: fromFields(["Pd"], register("pn")) }, printed: false }],
      requires: sve,
      behaviour: ({ Pd }) => set(active(Pd, 0), leading(0)),
    }),
  ],
});
