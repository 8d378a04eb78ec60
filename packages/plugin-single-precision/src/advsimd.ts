import {
  add,
  type Expression,
  fromLane,
  indexed,
  max,
  maxNum,
  min,
  minNum,
  mul,
  mulAdd,
  negate,
  pick,
  select,
  sub,
} from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { type Row, SHAPES, threeSame, twoRegisters, VECTOR } from "./advsimd-shapes.js";
import {
  abs,
  absoluteDifference,
  type Binary,
  div,
  type Fused,
  mulSub,
  reduce,
  singles,
  sqrt,
  type Unary,
} from "./operations.js";
import { advancedSimd } from "./requirements.js";
import { assign } from "./v-register.js";

export function unary(mnemonic: string, row: Row, operation: Unary): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.<T>, <Vn>.<T>`,
    encoding: twoRegisters(VECTOR, row),
    operands: VECTOR.operands,
    requires: advancedSimd,
    bind: ({ Rd, Rn, T }, cpu) => assign(cpu, { register: Rd, count: 2 << T }, operation(singles(Rn))),
  });
}

/** The result's lanes, from the numbers of the three registers and the count of lanes. */
type Formula = (d: number, n: number, m: number, count: number) => Expression;

function threeRegisters(mnemonic: string, row: Row, formula: Formula, shape = VECTOR): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} ${shape.registers("dnm")}`,
    encoding: threeSame(shape, row),
    operands: shape.operands,
    requires: advancedSimd,
    bind(operands, cpu) {
      const { Rd, Rn, Rm } = operands;
      const count = shape.count(operands);
      return assign(cpu, { register: Rd, count, mergesWith: Rn }, formula(Rd, Rn, Rm, count));
    },
  });
}

function binary(operation: Binary): Formula {
  return (_, n, m) => operation(singles(n), singles(m));
}

function accumulating(operation: Fused): Formula {
  return (d, n, m) => operation(singles(d), singles(n), singles(m));
}

function pairwise(operation: Binary): Formula {
  return (_, n, m, count) =>
    reduce(operation, 2, (member) => {
      const source = (lane: number): number => ((2 * lane) % count) + member;
      return select(fromLane(count / 2), pick(singles(m), source), pick(singles(n), source));
    });
}

function byElement(mnemonic: string, opcode: string, operation: Fused): Forms {
  return SHAPES.map((shape) =>
    defineInstruction({
      syntax: `${mnemonic} ${shape.registers("dn")}, <Vm>.s[<index>]`,
      encoding: `${shape.top("0")} 1 10 index[0] Rm:5 ${opcode} index[1] 0 Rn:5 Rd:5`,
      operands: shape.operands,
      requires: advancedSimd,
      bind(operands, cpu) {
        const { Rd, Rn, Rm, index } = operands;
        const target = { register: Rd, count: shape.count(operands), mergesWith: mnemonic === "fmul" ? Rn : Rd };
        return assign(cpu, target, operation(singles(Rd), singles(Rn), indexed(singles(Rm), index)));
      },
    }),
  );
}

function acrossLanes(mnemonic: string, count: 2 | 4, o1: string, opcode: string, operation: Binary): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Sd>, <Vn>.${count}s`,
    encoding: `011 ${count === 2 ? 1 : 0} 1110 ${o1} 0 11000 ${opcode} 10 Rn:5 Rd:5`,
    requires: advancedSimd,
    bind: ({ Rd, Rn }, cpu) =>
      assign(
        cpu,
        { register: Rd, count: 1 },
        reduce(operation, count, (lane) => indexed(singles(Rn), lane)),
      ),
  });
}

function extremum(mnemonic: string, o1: 0 | 1, numeric: boolean, operation: Binary): Forms {
  const [sameOpcode, acrossOpcode] = numeric ? ["11000", "01100"] : ["11110", "01111"];
  return [
    threeRegisters(mnemonic, `0 ${o1} ${sameOpcode}`, binary(operation)),
    threeRegisters(`${mnemonic}p`, `1 ${o1} ${sameOpcode}`, pairwise(operation)),
    acrossLanes(`${mnemonic}p`, 2, `${o1}`, acrossOpcode, operation),
    acrossLanes(`${mnemonic}v`, 4, `${o1}`, acrossOpcode, operation),
  ];
}

export const advsimd: FormGroup = defineGroup({
  mnemonics: `fabd fabs fadd faddp fdiv fmax fmaxnm fmaxnmp fmaxnmv fmaxp fmaxv fmin fminnm fminnmp fminnmv fminp
    fminv fmla fmls fmul fneg fsqrt fsub`,
  encodings: [
    "01111110 101xxxxx 110101",
    "0x0x1111 10xxxxxx xx01x0",
    "0xx01110 x01xxxxx 11xxx1",
    "0xxx1110 x01x000x 11xx10",
  ],
  forms: () => [
    unary("fabs", "0 1 01111", abs),
    unary("fneg", "1 1 01111", negate),
    unary("fsqrt", "1 1 11111", sqrt),
    threeRegisters("fadd", "0 0 11010", binary(add)),
    threeRegisters("fsub", "0 1 11010", binary(sub)),
    threeRegisters("fmul", "1 0 11011", binary(mul)),
    threeRegisters("fdiv", "1 0 11111", binary(div)),
    SHAPES.map((shape) => threeRegisters("fabd", "1 1 11010", binary(absoluteDifference), shape)),
    threeRegisters("fmla", "0 0 11001", accumulating(mulAdd)),
    threeRegisters("fmls", "0 1 11001", accumulating(mulSub)),
    byElement("fmla", "0001", mulAdd),
    byElement("fmls", "0101", mulSub),
    byElement("fmul", "1001", (_, n, m) => mul(n, m)),
    threeRegisters("faddp", "1 0 11010", pairwise(add)),
    acrossLanes("faddp", 2, "0", "01101", add),
    extremum("fmax", 0, false, max),
    extremum("fmin", 1, false, min),
    extremum("fmaxnm", 0, true, maxNum),
    extremum("fminnm", 1, true, minNum),
  ],
});
