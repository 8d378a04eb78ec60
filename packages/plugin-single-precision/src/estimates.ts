import { lanewise } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Forms, modes } from "@bfsim/registry";
import { SCALAR, SHAPES, threeSame, twoRegisters } from "./advsimd-shapes.js";
import {
  exponentialSeed,
  reciprocalEstimate,
  reciprocalRootEstimate,
  reciprocalRootStep,
  reciprocalStep,
  scaleByPower,
} from "./exponents.js";
import { eachActive, raisingFlags } from "./flags.js";
import { type Binary, singles, type Unary } from "./operations.js";
import { advancedSimd, floatingPoint, sve } from "./requirements.js";
import { unpredicated } from "./sve.js";
import { assign } from "./v-register.js";

/** An estimate, and the Newton-Raphson step that refines it. Streaming mode allows their scalar forms. */
function estimateAndStep(stem: string, root: 0 | 1, estimate: Unary, step: Binary): Forms {
  return [
    SHAPES.map((shape) => {
      const common = { operands: shape.operands, requires: shape === SCALAR ? floatingPoint : advancedSimd };
      return [
        defineInstruction({
          ...common,
          syntax: `${stem}e ${shape.registers("dn")}`,
          encoding: twoRegisters(shape, `${root} 1 11101`),
          bind(operands, cpu) {
            const { Rd, Rn } = operands;
            return assign(cpu, { register: Rd, count: shape.count(operands), mergesWith: Rd }, estimate(singles(Rn)));
          },
        }),
        defineInstruction({
          ...common,
          syntax: `${stem}s ${shape.registers("dnm")}`,
          encoding: threeSame(shape, `0 ${root} 11111`),
          bind(operands, cpu) {
            const { Rd, Rn, Rm } = operands;
            const target = { register: Rd, count: shape.count(operands), mergesWith: Rn };
            return assign(cpu, target, step(singles(Rn), singles(Rm)));
          },
        }),
      ];
    }),
    defineInstruction({
      syntax: `${stem}e <Zd>.s, <Zn>.s`,
      encoding: `01100101 10 00111 ${root} 001100 Zn:5 Zd:5`,
      requires: sve,
      bind: ({ Zd, Zn }, cpu) => lanewise(cpu, { to: singles(Zd), value: estimate(singles(Zn)) }),
    }),
    unpredicated(`${stem}s`, `11${root}`, step),
  ];
}

const fscale = defineInstruction({
  syntax: "fscale <Zdn>.s, <Pg>/m, <Zdn>.s, <Zm>.s",
  encoding: "01100101 10 00 1001 100 Pg:3 Zm:5 Zdn:5",
  requires: sve,
  prefixable: { destination: "Zdn", predicate: "Pg", elementBytes: 4 },
  bind({ Zdn, Pg, Zm }, cpu) {
    const { words } = cpu;
    const [from, powers, to] = [cpu.readZ(Zdn), cpu.readZ(Zm), cpu.writeZ(Zdn)];
    return raisingFlags(cpu, (environment) =>
      eachActive(cpu, Pg, 4, (at) => {
        words[(to + at) >> 2] = scaleByPower(words[(from + at) >> 2], words[(powers + at) >> 2], environment);
      }),
    );
  },
});

const fexpa = defineInstruction({
  syntax: "fexpa <Zd>.s, <Zn>.s",
  encoding: "00000100 10 100000 101110 Zn:5 Zd:5",
  requires: { features: ["sve|ssve-fexpa"], mode: { ...modes.sve, streaming: "ssve-fexpa" } },
  bind({ Zd, Zn }, cpu) {
    const { words, vectorBytes } = cpu;
    const [from, to] = [cpu.readZ(Zn) >> 2, cpu.writeZ(Zd) >> 2];
    return () => {
      for (let lane = 0; lane < vectorBytes >> 2; lane++) words[to + lane] = exponentialSeed(words[from + lane]);
    };
  },
});

export const estimates: FormGroup = defineGroup({
  mnemonics: "fexpa frecpe frecps frsqrte frsqrts fscale",
  encodings: ["01100101 100xxxxx x0", "0x0x1110 x01xxxxx 111111", "0xxxx1x0 1010000x 1xx110"],
  forms: () => [
    estimateAndStep("frecp", 0, reciprocalEstimate, reciprocalStep),
    estimateAndStep("frsqrt", 1, reciprocalRootEstimate, reciprocalRootStep),
    fscale,
    fexpa,
  ],
});
