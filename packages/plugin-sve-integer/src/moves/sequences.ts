import { add, choose, type Expression, laneNumber, mul, type Statement, scalar, x, z } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  immediate,
  type OperandKind,
} from "@bfsim/registry";
import { setZ, signedOf, unsignedOf } from "../elements.js";
import { GENERAL_WIDTHS, scalarOfT, T } from "../operands.js";
import { sve } from "../requirements.js";

/** The start and the step are each a register of the kind given, or with none an immediate. */
function index(T: OperandKind, startKind?: string, stepKind?: string): Instruction {
  const [startText, startField] = startKind ? [`<${startKind}n>`, "Rn"] : ["#<start>", "start"];
  const [stepText, stepField] = stepKind ? [`<${stepKind}m>`, "Rm"] : ["#<step>", "step"];
  const signed = immediate({ signed: true });
  return defineInstruction({
    syntax: `index <Zd>.<T>, ${startText}, ${stepText}`,
    encoding: `00000100 T:2 1 ${stepField}:5 0100 ${stepKind ? 1 : 0} ${startKind ? 1 : 0} ${startField}:5 Zd:5`,
    operands: { T, start: signed, step: signed },
    requires: sve,
    behaviour({ Zd, T, Rn, Rm, start, step }) {
      const type = signedOf(T);
      return setZ(Zd, add(mul(laneNumber(type), stepKind ? x(Rm, type) : step), startKind ? x(Rn, type) : start));
    },
  });
}

/** Moves each element up by one, to make room for this. */
function insert(Zdn: number, element: Expression): Statement {
  const below = (lane: number): number => Math.max(lane - 1, 0);
  return setZ(
    Zdn,
    choose([element, z(Zdn, element.type)], (lane) => Math.min(lane, 1), below),
  );
}

export const sequences: FormGroup = defineGroup({
  mnemonics: "index insr",
  encodings: ["00000100 xx1xxxxx 0100", "00000101 xx1x0100 001110"],
  forms() {
    const inPlace = { requires: sve, prefixable: { destination: "Zdn" } };
    return [
      index(T),
      GENERAL_WIDTHS.map(({ R, T }) => [
        index(T, R),
        index(T, undefined, R),
        index(T, R, R),
        defineInstruction({
          ...inPlace,
          syntax: `insr <Zdn>.<T>, <${R}m>`,
          encoding: "00000101 T:2 100100 001110 Rm:5 Zdn:5",
          operands: { T },
          behaviour: ({ Zdn, T, Rm }) => insert(Zdn, x(Rm, unsignedOf(T))),
        }),
      ]),
      defineInstruction({
        ...inPlace,
        syntax: "insr <Zdn>.<T>, <Vn>",
        encoding: "00000101 T:2 110100 001110 Vn:5 Zdn:5",
        operands: { T, Vn: scalarOfT },
        behaviour: ({ Zdn, T, Vn }) => insert(Zdn, scalar(Vn, unsignedOf(T))),
      }),
    ];
  },
});
