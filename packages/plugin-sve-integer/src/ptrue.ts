import { activeBelow } from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  fromFields,
  type Instruction,
  register,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { T } from "./operands.js";
import { countOf, pattern } from "./pattern.js";
import { counterWriter, FIRST, NONE, predicateWords } from "./predicate-results.js";
import { counters, sve } from "./requirements.js";

function firstElements(cpu: Cpu, number: number, size: number, count: number): Step {
  const { words } = cpu;
  const at = cpu.writeP(number) >> 2;
  const values = Int32Array.from({ length: predicateWords(cpu) }, (_, index) =>
    activeBelow((count << size) - 32 * index, 1 << size),
  );
  return () => {
    for (let index = 0; index < values.length; index++) words[at + index] = values[index];
  };
}

function ptrue(S: number): Instruction {
  return defineInstruction({
    syntax: `ptrue${S ? "s" : ""} <Pd>.<T>(, <pattern>)`,
    encoding: `00100101 T:2 01100 ${S} 111000 pattern:5 0 Pd:4`,
    operands: { T, pattern },
    requires: sve,
    bind({ Pd, T, pattern }, cpu) {
      const { words, nzcvIndex } = cpu;
      const count = countOf(pattern, cpu.vectorBytes >> T);
      const write = firstElements(cpu, Pd, T, count);
      if (!S) return write;
      return () => {
        write();
        words[nzcvIndex] = count > 0 ? FIRST : NONE;
      };
    },
  });
}

const ptrueCounter = defineInstruction({
  syntax: "ptrue <PNd>.<T>",
  encoding: "00100101 T:2 100000 011110 00000 10 PNd:3",
  operands: { T },
  requires: counters,
  bind({ PNd, T }, cpu) {
    const write = counterWriter(cpu, PNd, T);
    return () => write(0, true);
  },
});

const pfalse = defineInstruction({
  syntax: "pfalse <Pd>.b",
  encoding: "00100101 00 011000 111001 000000 Pd:4",
  aliases: [{ syntax: "pfalse <PNd>.b", operands: { PNd: fromFields(["Pd"], register("pn")) }, printed: false }],
  requires: sve,
  bind: ({ Pd }, cpu) => firstElements(cpu, Pd, 0, 0),
});

export const constantPredicates: FormGroup = defineGroup({
  mnemonics: "pfalse ptrue ptrues",
  encodings: ["00100101 xxxxx00x x11"],
  forms: () => [ptrue(0), ptrue(1), ptrueCounter, pfalse],
});
