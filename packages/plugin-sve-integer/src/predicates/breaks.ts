// The instructions that cut a predicate at an element, or step from one element to the next.
import {
  add,
  and,
  type Expression,
  endOfTrue,
  equal,
  firstTrue,
  flagsOfTest,
  greater,
  leading,
  not,
  or,
  p,
  set,
  setFlags,
} from "@bfsim/behaviour";
import { choice, defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { active } from "../elements.js";
import { T } from "../operands.js";
import { sve } from "../requirements.js";
import { setTested } from "./tested.js";

/** True before the first true element of `count`, and at that element too if it is `included`. */
function upToFirst(truths: Expression, count: number, included: boolean): Expression {
  return leading(add(firstTrue(truths, count), included ? 1 : 0));
}

/** Whether the last element that is active in Pg is true in Pn, which is how a break carries on from vector to vector. */
function isLastTrue(Pg: number, Pn: number, count: number): Expression {
  const end = endOfTrue(and(p(Pg, 1), p(Pn, 1)), count);
  return and(greater(end, 0), equal(end, endOfTrue(p(Pg, 1), count)));
}

/** The break comes after the first active true element, or with `B` before it. */
function breaking(letter: string, B: number): Forms {
  const unbroken = (Pg: number, source: number, count: number): Expression =>
    upToFirst(and(p(Pg, 1), p(source, 1)), count, B === 0);
  return [
    defineInstruction({
      syntax: `brk${letter} <Pd>.b, <Pg>/<M>, <Pn>.b`,
      encoding: `00100101 ${B} 0 010000 01 Pg:4 0 Pn:4 M:1 Pd:4`,
      operands: { M: choice(["z", "m"]) },
      requires: sve,
      behaviour({ Pd, Pg, Pn, M }, { vectorBytes }) {
        const result = unbroken(Pg, Pn, vectorBytes);
        return M ? set(p(Pd, 1), result, { when: p(Pg, 1) }) : set(p(Pd, 1), and(p(Pg, 1), result));
      },
    }),
    defineInstruction({
      syntax: `brk${letter}s <Pd>.b, <Pg>/z, <Pn>.b`,
      encoding: `00100101 ${B} 1 010000 01 Pg:4 0 Pn:4 0 Pd:4`,
      requires: sve,
      behaviour: ({ Pd, Pg, Pn }, context) =>
        setTested({ Pd, Pg, T: 0 }, context, unbroken(Pg, Pn, context.vectorBytes)),
    }),
    ["", "s"].map((s, S) =>
      defineInstruction({
        syntax: `brkp${letter}${s} <Pd>.b, <Pg>/z, <Pn>.b, <Pm>.b`,
        encoding: `00100101 0 ${S} 00 Pm:4 11 Pg:4 0 Pn:4 ${B} Pd:4`,
        requires: sve,
        behaviour({ Pd, Pg, Pn, Pm }, context) {
          const result = and(isLastTrue(Pg, Pn, context.vectorBytes), unbroken(Pg, Pm, context.vectorBytes));
          return S ? setTested({ Pd, Pg, T: 0 }, context, result) : set(p(Pd, 1), and(p(Pg, 1), result));
        },
      }),
    ),
  ];
}

function brkn(s: string, S: number): Instruction {
  return defineInstruction({
    syntax: `brkn${s} <Pdm>.b, <Pg>/z, <Pn>.b, <Pdm>.b`,
    encoding: `00100101 0 ${S} 011000 01 Pg:4 0 Pn:4 0 Pdm:4`,
    requires: sve,
    behaviour({ Pdm, Pg, Pn }, { vectorBytes }) {
      const result = and(isLastTrue(Pg, Pn, vectorBytes), p(Pdm, 1));
      return [set(p(Pdm, 1), result), S === 1 && setFlags(flagsOfTest(leading(vectorBytes), result, vectorBytes))];
    },
  });
}

export const breaks: FormGroup = defineGroup({
  mnemonics: "brka brkas brkb brkbs brkn brkns brkpa brkpas brkpb brkpbs pfirst pnext",
  encodings: ["00100101 0x00xxxx 11", "00100101 xx01x00x x1"],
  forms: () => [
    ["a", "b"].map(breaking),
    ["", "s"].map(brkn),
    defineInstruction({
      syntax: "pfirst <Pdn>.b, <Pg>, <Pdn>.b",
      encoding: "00100101 01 011000 110000 0 Pg:4 0 Pdn:4",
      requires: sve,
      behaviour({ Pdn, Pg }, { vectorBytes }) {
        const governing = p(Pg, 1);
        const result = or(p(Pdn, 1), and(governing, upToFirst(governing, vectorBytes, true)));
        return [set(p(Pdn, 1), result), setFlags(flagsOfTest(governing, result, vectorBytes))];
      },
    }),
    defineInstruction({
      syntax: "pnext <Pdn>.<T>, <Pv>, <Pdn>.<T>",
      encoding: "00100101 T:2 011001 110001 0 Pv:4 0 Pdn:4",
      operands: { T },
      requires: sve,
      behaviour({ Pdn, Pv, T }, context) {
        const elements = context.vectorBytes >> T;
        const later = and(active(Pv, T), not(leading(endOfTrue(active(Pdn, T), elements))));
        return setTested({ Pd: Pdn, Pg: Pv, T }, context, and(later, upToFirst(later, elements, true)));
      },
    }),
  ],
});
