import { fromFpcr } from "@bfsim/bfloat16/arm";
import * as binary32 from "@bfsim/bfloat16/binary32";
import { active, add, constant, even, lanewise, max, maxNum, min, minNum, odd, pick, select } from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  modes,
  type Operands,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { raisingFlags } from "./flags.js";
import { type Binary, reduce, singles } from "./operations.js";
import { sve } from "./requirements.js";
import { assign, doublewordWriter } from "./v-register.js";

/** `identity` stands in for inactive lanes. NaN is the default NaN, whose sign follows FPCR.AH. */
function reductions(mnemonic: string, opc: string, operation: Binary, identity: number): Forms {
  const toLanes =
    (count: number) =>
    ({ Rd, Pg, Zn }: Operands, cpu: Cpu): Step => {
      const inactive = constant("f32", binary32.fromNumber(identity, fromFpcr(cpu.fpcr)));
      const value = reduce(operation, cpu.vectorBytes / (4 * count), (run) => {
        const source = (lane: number): number => run * count + (lane % count);
        return select(pick(active(Pg, "s"), source), pick(singles(Zn), source), inactive);
      });
      return assign(cpu, { register: Rd, count }, value);
    };
  return [
    defineInstruction({
      syntax: `${mnemonic}v <Sd>, <Pg>, <Zn>.s`,
      encoding: `01100101 10 000 ${opc} 001 Pg:3 Zn:5 Rd:5`,
      requires: sve,
      bind: toLanes(1),
    }),
    defineInstruction({
      syntax: `${mnemonic}qv <Vd>.4s, <Pg>, <Zn>.s`,
      encoding: `01100100 10 010 ${opc} 101 Pg:3 Zn:5 Rd:5`,
      requires: { features: ["sve2p1|sme2p1"], mode: modes.sve },
      bind: toLanes(4),
    }),
    defineInstruction({
      syntax: `${mnemonic}p <Zdn>.s, <Pg>/m, <Zdn>.s, <Zm>.s`,
      encoding: `01100100 10 010 ${opc} 100 Pg:3 Zm:5 Zdn:5`,
      requires: { features: ["sve2|sme"], mode: modes.sve },
      prefixable: { destination: "Zdn", predicate: "Pg", elementBytes: 4 },
      bind({ Zdn, Pg, Zm }, cpu) {
        const [first, second, governing] = [singles(Zdn), singles(Zm), active(Pg, "s")];
        return lanewise(cpu, [
          { to: even(first), value: operation(even(first), odd(first)), when: even(governing) },
          { to: odd(first), value: operation(even(second), odd(second)), when: odd(governing) },
        ]);
      },
    }),
  ];
}

const fadda = defineInstruction({
  syntax: "fadda <Sdn>, <Pg>, <Sdn>, <Zm>.s",
  encoding: "01100101 10 0110 00 001 Pg:3 Zm:5 Rdn:5",
  requires: { features: ["sve"], mode: modes.nonStreaming },
  bind({ Rdn, Pg, Zm }, cpu) {
    const { bytes, words, vectorBytes } = cpu;
    const [start, terms, governing] = [cpu.readZ(Rdn) >> 2, cpu.readZ(Zm) >> 2, cpu.readP(Pg)];
    const write = doublewordWriter(cpu, Rdn);
    return raisingFlags(cpu, (environment) => () => {
      let sum = words[start];
      for (let bit = 0; bit < vectorBytes; bit += 4) {
        if ((bytes[governing + (bit >> 3)] >> (bit & 7)) & 1)
          sum = binary32.add(sum, words[terms + (bit >> 2)], environment) | 0;
      }
      write(sum, 0);
    });
  },
});

export const sveReductions: FormGroup = defineGroup({
  mnemonics: `fadda faddp faddqv faddv fmaxnmp fmaxnmqv fmaxnmv fmaxp fmaxqv fmaxv fminnmp fminnmqv fminnmv fminp
    fminqv fminv`,
  encodings: ["01100100 10010xxx 10", "01100101 100xxxxx 001"],
  forms: () => [
    reductions("fadd", "000", add, 0),
    reductions("fmaxnm", "100", maxNum, Number.NaN),
    reductions("fminnm", "101", minNum, Number.NaN),
    reductions("fmax", "110", max, Number.NEGATIVE_INFINITY),
    reductions("fmin", "111", min, Number.POSITIVE_INFINITY),
    fadda,
  ],
});
