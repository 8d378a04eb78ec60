import {
  abs,
  add,
  div,
  floatConstant,
  fromSoftfloat,
  max,
  maxNum,
  min,
  minNum,
  mul,
  p,
  reinterpret,
  scale,
  set,
  signed,
  sub,
  z,
} from "@bfsim/behaviour";
import * as softfloat from "@bfsim/bfloat16/softfloat";
import { defineGroup, defineInstruction, type FormGroup, type Forms, floatImmediate, modes } from "@bfsim/registry";
import { PRECISIONS } from "./precisions.js";
import { prefixableUnderPg, sve, sve2p1OrSme2 } from "./requirements.js";
import { type Binary, unpredicated } from "./two-sources.js";

function predicated(mnemonic: string, opc: string, operation: Binary, requires = sve): Forms {
  return PRECISIONS.map(({ type, T, size }) =>
    defineInstruction({
      syntax: `${mnemonic} <Zdn>.${T}, <Pg>/m, <Zdn>.${T}, <Zm>.${T}`,
      encoding: `01100101 ${size} 00 ${opc} 100 Pg:3 Zm:5 Zdn:5`,
      requires,
      prefixable: prefixableUnderPg("Zdn", type),
      behaviour: ({ Zdn, Pg, Zm }) => set(z(Zdn, type), operation(z(Zdn, type), z(Zm, type)), { when: p(Pg, type) }),
    }),
  );
}

function withVectorOrConstant(mnemonic: string, opc: string, operation: Binary, constants: [number, number]): Forms {
  const constant = floatImmediate(constants);
  return [
    predicated(mnemonic, `0 ${opc}`, operation),
    PRECISIONS.map(({ type, T, size }) =>
      defineInstruction({
        syntax: `${mnemonic} <Zdn>.${T}, <Pg>/m, <Zdn>.${T}, #<imm>`,
        encoding: `01100101 ${size} 011 ${opc} 100 Pg:3 0000 imm:1 Zdn:5`,
        operands: { imm: constant },
        requires: sve,
        prefixable: prefixableUnderPg("Zdn", type),
        behaviour: ({ Zdn, Pg, imm }) =>
          set(z(Zdn, type), operation(z(Zdn, type), floatConstant(type, constant.numberOf(imm))), {
            when: p(Pg, type),
          }),
      }),
    ),
  ];
}

function fclamp(): Forms {
  return PRECISIONS.map(({ type, T, size }) =>
    defineInstruction({
      syntax: `fclamp <Zd>.${T}, <Zn>.${T}, <Zm>.${T}`,
      encoding: `01100100 ${size} 1 Zm:5 001001 Zn:5 Zd:5`,
      requires: sve2p1OrSme2,
      prefixable: { destination: "Zd" },
      behaviour: ({ Zd, Zn, Zm }) => set(z(Zd, type), minNum(maxNum(z(Zn, type), z(Zd, type)), z(Zm, type))),
    }),
  );
}

export const arithmetic: FormGroup = defineGroup({
  mnemonics: "fabd fadd fdiv fdivr fmul fmulx fscale fsub fsubr",
  encodings: ["01100101 xx0xxxxx x00"],
  forms: () => [
    unpredicated("fadd", "000", add),
    unpredicated("fsub", "001", sub),
    unpredicated("fmul", "010", mul),
    withVectorOrConstant("fadd", "000", add, [0.5, 1]),
    withVectorOrConstant("fsub", "001", sub, [0.5, 1]),
    withVectorOrConstant("fmul", "010", mul, [0.5, 2]),
    withVectorOrConstant("fsubr", "011", (a, b) => sub(b, a), [0.5, 1]),
    predicated("fabd", "1000", (a, b) => abs(sub(a, b))),
    predicated("fscale", "1001", (a, b) => scale(a, reinterpret(signed(b.type), b))),
    predicated("fmulx", "1010", fromSoftfloat("mulx", softfloat.mulExtended)),
    predicated("fdivr", "1100", (a, b) => div(b, a)),
    predicated("fdiv", "1101", div),
  ],
});

export const extrema: FormGroup = defineGroup({
  mnemonics: "famax famin fclamp fmax fmaxnm fmin fminnm",
  encodings: ["01100100 xx1xxxxx 001001", "01100101 xx0xx1xx 100"],
  forms() {
    const faminmax = { features: ["faminmax", "sve2|sme2"], mode: modes.sveStreamingWithSme2 };
    return [
      withVectorOrConstant("fmaxnm", "100", maxNum, [0, 1]),
      withVectorOrConstant("fminnm", "101", minNum, [0, 1]),
      withVectorOrConstant("fmax", "110", max, [0, 1]),
      withVectorOrConstant("fmin", "111", min, [0, 1]),
      predicated("famax", "1110", fromSoftfloat("absmax", softfloat.absMax), faminmax),
      predicated("famin", "1111", fromSoftfloat("absmin", softfloat.absMin), faminmax),
      fclamp(),
    ];
  },
});
