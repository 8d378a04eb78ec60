import { predicateMask } from "@bfsim/lanes";
import { defineInstruction, type Forms } from "@bfsim/registry";
import { constant, numberReader } from "./elements.js";
import { sizes } from "./operands.js";
import { sve } from "./requirements.js";

export const sums: Forms = ["saddv", "uaddv"].map((mnemonic, U) =>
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
