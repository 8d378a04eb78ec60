import { compare } from "@bfsim/bfloat16/binary32";
import { condition, defineGroup, defineInstruction, type FormGroup, type Forms, type Step } from "@bfsim/registry";
import { type Cpu, conditionTable } from "@bfsim/state";
import { raisingFlags } from "./flags.js";
import { floatingPoint } from "./requirements.js";

const [LESS, EQUAL, GREATER, UNORDERED] = [0b1000, 0b0110, 0b0010, 0b0011];

/** Without a second register, it compares with zero. */
function setFlags(cpu: Cpu, signalling: boolean, first: number, second?: number): Step {
  const { words, nzcvIndex } = cpu;
  const a = cpu.readZ(first) >> 2;
  const b = second === undefined ? cpu.readX(31) : cpu.readZ(second) >> 2;
  return raisingFlags(cpu, (environment) => () => {
    const order = compare(words[a], words[b], signalling, environment);
    words[nzcvIndex] = (order === undefined ? UNORDERED : order === 0 ? EQUAL : order < 0 ? LESS : GREATER) << 28;
  });
}

function formsOf(signalling: boolean): Forms {
  const [suffix, E] = signalling ? ["e", "1"] : ["", "0"];
  return [
    defineInstruction({
      syntax: `fcmp${suffix} <Sn>, <Sm>`,
      encoding: `00011110 00 1 Rm:5 001000 Rn:5 ${E} 0 000`,
      requires: floatingPoint,
      bind: ({ Rn, Rm }, cpu) => setFlags(cpu, signalling, Rn, Rm),
    }),
    defineInstruction({
      syntax: `fcmp${suffix} <Sn>, #0.0`,
      encoding: `00011110 00 1 (00000) 001000 Rn:5 ${E} 1 000`,
      requires: floatingPoint,
      bind: ({ Rn }, cpu) => setFlags(cpu, signalling, Rn),
    }),
    defineInstruction({
      syntax: `fccmp${suffix} <Sn>, <Sm>, #<nzcv>, <cond>`,
      encoding: `00011110 00 1 Rm:5 cond:4 01 Rn:5 ${E} nzcv:4`,
      operands: { cond: condition },
      requires: floatingPoint,
      bind({ Rn, Rm, nzcv, cond }, cpu) {
        const { words, nzcvIndex } = cpu;
        const table = conditionTable(cond);
        const comparison = setFlags(cpu, signalling, Rn, Rm);
        return () => {
          if ((table >> (words[nzcvIndex] >>> 28)) & 1) comparison();
          else words[nzcvIndex] = nzcv << 28;
        };
      },
    }),
  ];
}

export const compareToFlags: FormGroup = defineGroup({
  mnemonics: "fccmp fccmpe fcmp fcmpe",
  encodings: ["00011110 001xxxxx xxxx0"],
  forms: () => [formsOf(false), formsOf(true)],
});
