import {
  active,
  add,
  constant,
  type Expression,
  indexed,
  lanewise,
  max,
  maxNum,
  min,
  minNum,
  mul,
  mulAdd,
  negate,
  select,
  sub,
} from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  modes,
  type OperandKind,
  type Prefixable,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { eitherConstant } from "./float-immediates.js";
import {
  abs,
  absoluteDifference,
  type Binary,
  clamp,
  div,
  type Fused,
  mulSub,
  negatedMulAdd,
  negatedMulSub,
  reversed,
  singles,
  sqrt,
  type Unary,
} from "./operations.js";
import { sve as requires, sveZeroing } from "./requirements.js";

function merge(cpu: Cpu, register: number, predicate: number, value: Expression): Step {
  return lanewise(cpu, { to: singles(register), value, when: active(predicate, "s") });
}

function merging(destination: string): Prefixable {
  return { destination, predicate: "Pg", elementBytes: 4 };
}

export function unpredicated(mnemonic: string, opc: string, operation: Binary): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.s, <Zn>.s, <Zm>.s`,
    encoding: `01100101 10 0 Zm:5 000 ${opc} Zn:5 Zd:5`,
    requires,
    bind: ({ Zd, Zn, Zm }, cpu) => lanewise(cpu, { to: singles(Zd), value: operation(singles(Zn), singles(Zm)) }),
  });
}

function predicated(mnemonic: string, opc: string, operation: Binary): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zdn>.s, <Pg>/m, <Zdn>.s, <Zm>.s`,
    encoding: `01100101 10 00 ${opc} 100 Pg:3 Zm:5 Zdn:5`,
    requires,
    prefixable: merging("Zdn"),
    bind: ({ Zdn, Pg, Zm }, cpu) => merge(cpu, Zdn, Pg, operation(singles(Zdn), singles(Zm))),
  });
}

function withVectorOrConstant(mnemonic: string, opc: string, operation: Binary, constants: OperandKind): Forms {
  return [
    predicated(mnemonic, `0 ${opc}`, operation),
    defineInstruction({
      syntax: `${mnemonic} <Zdn>.s, <Pg>/m, <Zdn>.s, #<imm>`,
      encoding: `01100101 10 011 ${opc} 100 Pg:3 0000 imm:1 Zdn:5`,
      operands: { imm: constants },
      requires,
      prefixable: merging("Zdn"),
      bind: ({ Zdn, Pg, imm }, cpu) => merge(cpu, Zdn, Pg, operation(singles(Zdn), constant("f32", imm))),
    }),
  ];
}

export function unary(mnemonic: string, mergingBits: string, zeroingBits: string, operation: Unary): Forms {
  return [
    defineInstruction({
      syntax: `${mnemonic} <Zd>.s, <Pg>/m, <Zn>.s`,
      encoding: `${mergingBits} 101 Pg:3 Zn:5 Zd:5`,
      requires,
      prefixable: merging("Zd"),
      bind: ({ Zd, Pg, Zn }, cpu) => merge(cpu, Zd, Pg, operation(singles(Zn))),
    }),
    defineInstruction({
      syntax: `${mnemonic} <Zd>.s, <Pg>/z, <Zn>.s`,
      encoding: `${zeroingBits} Pg:3 Zn:5 Zd:5`,
      requires: sveZeroing,
      bind: ({ Zd, Pg, Zn }, cpu) =>
        lanewise(cpu, { to: singles(Zd), value: select(active(Pg, "s"), operation(singles(Zn)), constant("f32", 0)) }),
    }),
  ];
}

function fused(writingAddend: string, writingFactor: string, opc: string, operation: Fused): Forms {
  return [
    defineInstruction({
      syntax: `${writingAddend} <Zda>.s, <Pg>/m, <Zn>.s, <Zm>.s`,
      encoding: `01100101 10 1 Zm:5 0 ${opc} Pg:3 Zn:5 Zda:5`,
      requires,
      prefixable: merging("Zda"),
      bind: ({ Zda, Pg, Zn, Zm }, cpu) => merge(cpu, Zda, Pg, operation(singles(Zda), singles(Zn), singles(Zm))),
    }),
    defineInstruction({
      syntax: `${writingFactor} <Zdn>.s, <Pg>/m, <Zm>.s, <Za>.s`,
      encoding: `01100101 10 1 Za:5 1 ${opc} Pg:3 Zm:5 Zdn:5`,
      requires,
      prefixable: merging("Zdn"),
      bind: ({ Zdn, Pg, Zm, Za }, cpu) => merge(cpu, Zdn, Pg, operation(singles(Za), singles(Zdn), singles(Zm))),
    }),
  ];
}

function byElement(mnemonic: string, opc: string, operation: Fused): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.s, <Zn>.s, <Zm>.s[<index>]`,
    encoding: `01100100 10 1 index:2 Zm:3 ${opc} Zn:5 Zd:5`,
    requires,
    prefixable: mnemonic === "fmul" ? undefined : { destination: "Zd" },
    bind: ({ Zd, Zn, Zm, index }, cpu) =>
      lanewise(cpu, { to: singles(Zd), value: operation(singles(Zd), singles(Zn), indexed(singles(Zm), index)) }),
  });
}

const fclamp = defineInstruction({
  syntax: "fclamp <Zd>.s, <Zn>.s, <Zm>.s",
  encoding: "01100100 10 1 Zm:5 001001 Zn:5 Zd:5",
  requires: { features: ["sve2p1|sme2"], mode: modes.sve },
  prefixable: { destination: "Zd" },
  bind: ({ Zd, Zn, Zm }, cpu) =>
    lanewise(cpu, { to: singles(Zd), value: clamp(singles(Zd), singles(Zn), singles(Zm)) }),
});

const halfOrOne = eitherConstant(0.5, 1);
const zeroOrOne = eitherConstant(0, 1);

export const sveArithmetic: FormGroup = defineGroup({
  mnemonics: `fabd fabs fadd fclamp fdiv fdivr fmad fmax fmaxnm fmin fminnm fmla fmls fmsb fmul fneg fnmad fnmla
    fnmls fnmsb fsqrt fsub fsubr`,
  encodings: ["00000100 100x110x 101", "01100100 101xxxxx 00x00", "01100101 101", "0110010x 100xxxxx x0"],
  forms: () => [
    unpredicated("fadd", "000", add),
    unpredicated("fsub", "001", sub),
    unpredicated("fmul", "010", mul),
    withVectorOrConstant("fadd", "000", add, halfOrOne),
    withVectorOrConstant("fsub", "001", sub, halfOrOne),
    withVectorOrConstant("fmul", "010", mul, eitherConstant(0.5, 2)),
    withVectorOrConstant("fsubr", "011", reversed(sub), halfOrOne),
    withVectorOrConstant("fmaxnm", "100", maxNum, zeroOrOne),
    withVectorOrConstant("fminnm", "101", minNum, zeroOrOne),
    withVectorOrConstant("fmax", "110", max, zeroOrOne),
    withVectorOrConstant("fmin", "111", min, zeroOrOne),
    predicated("fabd", "1000", absoluteDifference),
    predicated("fdivr", "1100", reversed(div)),
    predicated("fdiv", "1101", div),
    unary("fabs", "00000100 10 011100", "00000100 10 001100 101", abs),
    unary("fneg", "00000100 10 011101", "00000100 10 001101 101", negate),
    unary("fsqrt", "01100101 10 001101", "01100100 10 011011 101", sqrt),
    fused("fmla", "fmad", "00", mulAdd),
    fused("fmls", "fmsb", "01", mulSub),
    fused("fnmla", "fnmad", "10", negatedMulAdd),
    fused("fnmls", "fnmsb", "11", negatedMulSub),
    byElement("fmla", "000000", mulAdd),
    byElement("fmls", "000001", mulSub),
    byElement("fmul", "001000", (_, n, m) => mul(n, m)),
    fclamp,
  ],
});
