import { add, max, maxNum, min, minNum, mul, mulAdd, negate, sub } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import {
  abs,
  type Binary,
  div,
  type Fused,
  mulSub,
  negatedMulAdd,
  negatedMulSub,
  singles,
  sqrt,
  type Unary,
} from "./operations.js";
import { floatingPoint } from "./requirements.js";
import { assign } from "./v-register.js";

export function oneSource(mnemonic: string, opc: string, operation: Unary): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Sd>, <Sn>`,
    encoding: `00011110 00 1 00 ${opc} 10000 Rn:5 Rd:5`,
    requires: floatingPoint,
    bind: ({ Rd, Rn }, cpu) => assign(cpu, { register: Rd, count: 1, mergesWith: Rd }, operation(singles(Rn))),
  });
}

function twoSources(mnemonic: string, opcode: string, operation: Binary): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Sd>, <Sn>, <Sm>`,
    encoding: `00011110 00 1 Rm:5 ${opcode} 10 Rn:5 Rd:5`,
    requires: floatingPoint,
    bind: ({ Rd, Rn, Rm }, cpu) =>
      assign(cpu, { register: Rd, count: 1, mergesWith: Rn }, operation(singles(Rn), singles(Rm))),
  });
}

function threeSources(mnemonic: string, o1: string, o0: string, operation: Fused): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Sd>, <Sn>, <Sm>, <Sa>`,
    encoding: `00011111 00 ${o1} Rm:5 ${o0} Ra:5 Rn:5 Rd:5`,
    requires: floatingPoint,
    bind: ({ Rd, Rn, Rm, Ra }, cpu) =>
      assign(cpu, { register: Rd, count: 1, mergesWith: Ra }, operation(singles(Ra), singles(Rn), singles(Rm))),
  });
}

export const scalar: FormGroup = defineGroup({
  mnemonics: "fabs fadd fdiv fmadd fmax fmaxnm fmin fminnm fmsub fmul fneg fnmadd fnmsub fnmul fsqrt fsub",
  encodings: ["00011110 001xxxxx xxxxx0", "00011111 00"],
  forms: () => [
    oneSource("fabs", "0001", abs),
    oneSource("fneg", "0010", negate),
    oneSource("fsqrt", "0011", sqrt),
    twoSources("fmul", "0000", mul),
    twoSources("fdiv", "0001", div),
    twoSources("fadd", "0010", add),
    twoSources("fsub", "0011", sub),
    twoSources("fmax", "0100", max),
    twoSources("fmin", "0101", min),
    twoSources("fmaxnm", "0110", maxNum),
    twoSources("fminnm", "0111", minNum),
    twoSources("fnmul", "1000", (a, b) => negate(mul(a, b))),
    threeSources("fmadd", "0", "0", mulAdd),
    threeSources("fmsub", "0", "1", mulSub),
    threeSources("fnmadd", "1", "0", negatedMulAdd),
    threeSources("fnmsub", "1", "1", negatedMulSub),
  ],
});
