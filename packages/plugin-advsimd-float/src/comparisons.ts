import {
  abs,
  constant,
  type Expression,
  equal,
  greater,
  greaterOrEqual,
  less,
  lessOrEqual,
  select,
  unsigned,
} from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { type Row, threeSame, twoRegisters } from "./classes.js";
import { SHAPES } from "./shapes.js";

type Relation = (a: Expression, b: Expression) => Expression;

/** All ones where the relation holds. */
function mask(relation: Relation, a: Expression, b: Expression): Expression {
  return select(relation(a, b), constant(unsigned(a.type), -1), 0);
}

function ofRegisters(mnemonic: string, row: Row, relation: Relation, converse?: string): Forms {
  return threeSame(mnemonic, row, (n, m) => mask(relation, n, m), { shapes: SHAPES, mergesWith: "Rm", converse });
}

function withZero(mnemonic: string, row: Row, relation: Relation): Forms {
  return twoRegisters(mnemonic, row, (n) => mask(relation, n, constant(n.type, 0)), { shapes: SHAPES, withZero: true });
}

export const comparisons: FormGroup = defineGroup({
  mnemonics: "facge facgt facle faclt fcmeq fcmge fcmgt fcmle fcmlt",
  encodings: ["0xxx1110 x10xxxxx 0010x1", "0xxx1110 xx1xxxxx 1110x1"],
  forms: () => [
    ofRegisters("fcmeq", "0 0 11100", equal),
    ofRegisters("fcmge", "1 0 11100", greaterOrEqual, "fcmle"),
    ofRegisters("fcmgt", "1 1 11100", greater, "fcmlt"),
    ofRegisters("facge", "1 0 11101", (n, m) => greaterOrEqual(abs(n), abs(m)), "facle"),
    ofRegisters("facgt", "1 1 11101", (n, m) => greater(abs(n), abs(m)), "faclt"),
  ],
});

export const comparisonsWithZero: FormGroup = defineGroup({
  mnemonics: "fcmeq fcmge fcmgt fcmle fcmlt",
  encodings: ["0xxx1110 1x1xx000 11xx10"],
  forms: () => [
    withZero("fcmgt", "0 1 01100", greater),
    withZero("fcmge", "1 1 01100", greaterOrEqual),
    withZero("fcmeq", "0 1 01101", equal),
    withZero("fcmle", "1 1 01101", lessOrEqual),
    withZero("fcmlt", "0 1 01110", less),
  ],
});
