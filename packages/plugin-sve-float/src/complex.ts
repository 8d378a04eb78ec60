import { add, complexFactors, indexed, mulAdd, p, rotateComplex, set, z } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
} from "@bfsim/registry";
import { PRECISIONS, type Precision } from "./precisions.js";
import { prefixableUnderPg, sve } from "./requirements.js";

function predicated({ type, T, size }: Precision): Forms {
  return [
    defineInstruction({
      syntax: `fcadd <Zdn>.${T}, <Pg>/m, <Zdn>.${T}, <Zm>.${T}, #<rot>`,
      encoding: `01100100 ${size} 00000 rot:1 100 Pg:3 Zm:5 Zdn:5`,
      operands: { rot: immediate({ bias: 90, scale: 180 }) },
      requires: sve,
      prefixable: prefixableUnderPg("Zdn", type),
      behaviour: ({ Zdn, Pg, Zm, rot }) =>
        set(z(Zdn, type), add(z(Zdn, type), rotateComplex(z(Zm, type), rot / 90)), { when: p(Pg, type) }),
    }),
    defineInstruction({
      syntax: `fcmla <Zda>.${T}, <Pg>/m, <Zn>.${T}, <Zm>.${T}, #<rot>`,
      encoding: `01100100 ${size} 0 Zm:5 0 rot:2 Pg:3 Zn:5 Zda:5`,
      operands: { rot: immediate({ scale: 90 }) },
      requires: sve,
      prefixable: prefixableUnderPg("Zda", type),
      behaviour({ Zda, Pg, Zn, Zm, rot }) {
        const factors = complexFactors(z(Zn, type), z(Zm, type), rot / 90);
        return set(z(Zda, type), mulAdd(z(Zda, type), ...factors), { when: p(Pg, type) });
      },
    }),
  ];
}

function byElement({ type, T }: Precision, bits: string): Instruction {
  return defineInstruction({
    syntax: `fcmla <Zda>.${T}, <Zn>.${T}, <Zm>.${T}[<index>], #<rot>`,
    encoding: `01100100 ${bits} 0001 rot:2 Zn:5 Zda:5`,
    operands: { rot: immediate({ scale: 90 }) },
    requires: sve,
    prefixable: { destination: "Zda" },
    behaviour({ Zda, Zn, Zm, index, rot }) {
      const factors = complexFactors(z(Zn, type), indexed(z(Zm, type), index, 2), rot / 90);
      return set(z(Zda, type), mulAdd(z(Zda, type), ...factors));
    },
  });
}

export const complex: FormGroup = defineGroup({
  mnemonics: "fcadd fcmla",
  encodings: ["01100100 1x1xxxxx 0001", "01100100 xx00000x 100", "01100100 xx0xxxxx 0"],
  forms() {
    const [half, single] = PRECISIONS;
    return [PRECISIONS.map(predicated), byElement(half, "10 1 index:2 Zm:3"), byElement(single, "11 1 index:1 Zm:4")];
  },
});
