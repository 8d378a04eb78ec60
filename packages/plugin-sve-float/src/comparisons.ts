import {
  abs,
  constant,
  type Expression,
  equal,
  greater,
  greaterOrEqual,
  less,
  lessOrEqual,
  notEqual,
  p,
  type Statement,
  select,
  set,
  unordered,
  z,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Operands } from "@bfsim/registry";
import { PRECISIONS } from "./precisions.js";
import { sve } from "./requirements.js";

type Relation = (a: Expression, b: Expression) => Expression;

/** An inactive element is false, and raises no flag. */
function compare({ Pd, Pg, Zn }: Operands, relation: Relation, second: Expression): Statement {
  const { type } = second;
  return set(p(Pd, type), select(p(Pg, type), relation(z(Zn, type), second), constant("bool", false)));
}

/** An assembler takes the `converse` mnemonic with the sources the other way round. */
function ofVectors(mnemonic: string, op: string, o3: 0 | 1, relation: Relation, converse?: string): Forms {
  return PRECISIONS.map(({ type, T, size }) =>
    defineInstruction({
      syntax: `${mnemonic} <Pd>.${T}, <Pg>/z, <Zn>.${T}, <Zm>.${T}`,
      encoding: `01100101 ${size} 0 Zm:5 ${op} Pg:3 Zn:5 ${o3} Pd:4`,
      requires: sve,
      aliases: converse ? [{ syntax: `${converse} <Pd>.${T}, <Pg>/z, <Zm>.${T}, <Zn>.${T}`, printed: false }] : [],
      behaviour: (operands) => compare(operands, relation, z(operands.Zm, type)),
    }),
  );
}

function withZero(mnemonic: string, op: string, ne: 0 | 1, relation: Relation): Forms {
  return PRECISIONS.map(({ type, T, size }) =>
    defineInstruction({
      syntax: `${mnemonic} <Pd>.${T}, <Pg>/z, <Zn>.${T}, #0.0`,
      encoding: `01100101 ${size} 0100 ${op} 001 Pg:3 Zn:5 ${ne} Pd:4`,
      requires: sve,
      behaviour: (operands) => compare(operands, relation, constant(type, 0)),
    }),
  );
}

export const comparisons: FormGroup = defineGroup({
  mnemonics: "facge facgt facle faclt fcmeq fcmge fcmgt fcmle fcmlt fcmne fcmuo",
  encodings: ["01100101 xx0100xx 001", "01100101 xx0xxxxx x1"],
  forms: () => [
    ofVectors("fcmge", "010", 0, greaterOrEqual, "fcmle"),
    ofVectors("fcmgt", "010", 1, greater, "fcmlt"),
    ofVectors("fcmeq", "011", 0, equal),
    ofVectors("fcmne", "011", 1, notEqual),
    ofVectors("fcmuo", "110", 0, unordered),
    ofVectors("facge", "110", 1, (a, b) => greaterOrEqual(abs(a), abs(b)), "facle"),
    ofVectors("facgt", "111", 1, (a, b) => greater(abs(a), abs(b)), "faclt"),
    withZero("fcmge", "00", 0, greaterOrEqual),
    withZero("fcmgt", "00", 1, greater),
    withZero("fcmlt", "01", 0, less),
    withZero("fcmle", "01", 1, lessOrEqual),
    withZero("fcmeq", "10", 0, equal),
    withZero("fcmne", "11", 0, notEqual),
  ],
});
