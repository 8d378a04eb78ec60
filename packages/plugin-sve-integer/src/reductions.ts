import { blender, predicateMask } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { constant, elementReader, elementWriter, numberReader } from "./elements.js";
import { scalarOfT, sizes, T } from "./operands.js";
import { and, combine, eor, type Operation, orr, smax, smin, umax, umin } from "./operations.js";
import { sve } from "./requirements.js";

const sums: Forms = ["saddv", "uaddv"].map((mnemonic, U) =>
  defineInstruction({
    syntax: `${mnemonic} <Dd>, <Pg>, <Zn>.<T>`,
    encoding: `00000100 T:2 00000 ${U} 001 Pg:3 Zn:5 Rd:5`,
    operands: { T: sizes(0, U ? 3 : 2) },
    requires: sve,
    bind({ Rd, Pg, Zn, T }, cpu) {
      const { words, vectorBytes } = cpu;
      const { word } = predicateMask(cpu, Pg, 1 << T);
      const read = numberReader(cpu, Math.min(T, 2), !U);
      const clear = constant(cpu, 0, 0);
      const [from, to] = [cpu.readZ(Zn), cpu.writeZ(Rd)];
      return () => {
        // Each sum stays below 2⁴⁰, so it is exact.
        let low = 0;
        let high = 0;
        for (let at = 0; at < vectorBytes; at += 1 << T) {
          if (((word(at >> 5) >> at) & 1) === 0) continue;
          low += read(from + at);
          if (T === 3) high += read(from + at + 4);
        }
        clear(to);
        words[to >> 2] = low;
        words[(to >> 2) + 1] = high + Math.floor(low / 2 ** 32);
      };
    },
  }),
);

/** `identity` stands in for inactive elements: its top bit, and all its others. */
function reduction(mnemonic: string, opc: string, operation: Operation, [top, rest]: readonly number[]): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <V>, <Pg>, <Zn>.<T>`,
    encoding: `00000100 T:2 0 ${opc} 001 Pg:3 Zn:5 Vn:5`,
    operands: { T, V: scalarOfT },
    requires: sve,
    bind({ V, Pg, Zn, T }, cpu) {
      const { bytes, scratch, vectorBytes } = cpu;
      const topWord = -rest ^ ((top ^ rest) << (Math.min(8 << T, 32) - 1));
      const fillWithIdentity = constant(cpu, T, T === 3 ? -rest | 0 : topWord, topWord);
      const blend = blender(cpu, predicateMask(cpu, Pg, 1 << T));
      const upper = scratch + vectorBytes;
      const fold = combine(cpu, operation, T, scratch, upper);
      const [read, write, clear] = [elementReader(cpu, T, false), elementWriter(cpu, T), constant(cpu, 0, 0)];
      const [from, to] = [cpu.readZ(Zn), cpu.writeZ(V)];
      return () => {
        fillWithIdentity(upper);
        blend(scratch, from, upper);
        for (let half = vectorBytes >> 1; half >= 1 << T; half >>= 1) {
          bytes.copyWithin(upper, scratch + half, scratch + 2 * half);
          fold(scratch);
        }
        clear(to);
        write(to, read(scratch), read(scratch + 4));
      };
    },
  });
}

export const reductions: FormGroup = defineGroup({
  mnemonics: "andv eorv orv saddv smaxv sminv uaddv umaxv uminv",
  encodings: ["00000100 xx0xx0xx 001"],
  forms: () => [
    sums,
    reduction("smaxv", "01000", smax, [1, 0]),
    reduction("umaxv", "01001", umax, [0, 0]),
    reduction("sminv", "01010", smin, [0, 1]),
    reduction("uminv", "01011", umin, [1, 1]),
    reduction("orv", "11000", orr, [0, 0]),
    reduction("eorv", "11001", eor, [0, 0]),
    reduction("andv", "11010", and, [1, 1]),
  ],
});
