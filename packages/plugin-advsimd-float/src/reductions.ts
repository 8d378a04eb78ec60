import {
  add,
  concatenate,
  type Expression,
  even,
  max,
  maxNum,
  min,
  minNum,
  odd,
  reduce,
  scalar,
  set,
  v,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { szBit, threeSameWith } from "./classes.js";
import { type Shape, VECTORS } from "./shapes.js";

type Binary = (a: Expression, b: Expression) => Expression;

/** Combines `count` lanes into a scalar. */
function toScalar(
  mnemonic: string,
  shape: Shape,
  count: number,
  o1: 0 | 1,
  opcode: string,
  operation: Binary,
): Instruction {
  const { type, letter, requires } = shape;
  const U = type === "f16" ? 0 : 1;
  const Q = type === "f16" && count === 4 ? 0 : 1;
  return defineInstruction({
    syntax: `${mnemonic} <${letter.toUpperCase()}d>, <Vn>.${count}${letter}`,
    encoding: `0 ${Q} ${U} ${count === 2 ? 1 : 0} 1110 ${o1} ${szBit(shape)} 11000 ${opcode} 10 Rn:5 Rd:5`,
    requires,
    behaviour: ({ Rd, Rn }) => set(scalar(Rd, type), reduce(operation, v(Rn, type, count), count)),
  });
}

function pairwise(stem: string, o1: 0 | 1, vectorOpcode: string, scalarOpcode: string, operation: Binary): Forms {
  return [
    threeSameWith(`${stem}p`, `1 ${o1} ${vectorOpcode}`, (n, m, _, count) => {
      const both = concatenate(count, n, m);
      return operation(even(both), odd(both));
    }),
    VECTORS.map((shape) => toScalar(`${stem}p`, shape, 2, o1, scalarOpcode, operation)),
  ];
}

function extremum(stem: string, o1: 0 | 1, vectorOpcode: string, scalarOpcode: string, operation: Binary): Forms {
  const [half, single] = VECTORS;
  const across = (shape: Shape, count: number): Instruction =>
    toScalar(`${stem}v`, shape, count, o1, scalarOpcode, operation);
  return [
    pairwise(stem, o1, vectorOpcode, scalarOpcode, operation),
    across(half, 4),
    across(half, 8),
    across(single, 4),
  ];
}

export const reductions: FormGroup = defineGroup({
  mnemonics: "faddp fmaxnmp fmaxnmv fmaxp fmaxv fminnmp fminnmv fminp fminv",
  encodings: ["0x101110 x10xxxxx 00xx01", "0x101110 xx1xxxxx 11xx01", "0xxx1110 xx110000 11xx10"],
  forms: () => [
    pairwise("fadd", 0, "11010", "01101", add),
    extremum("fmax", 0, "11110", "01111", max),
    extremum("fmin", 1, "11110", "01111", min),
    extremum("fmaxnm", 0, "11000", "01100", maxNum),
    extremum("fminnm", 1, "11000", "01100", minNum),
  ],
});
