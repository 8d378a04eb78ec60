import { defineGroup, defineInstruction, type FormGroup, modes } from "@bfsim/registry";
import { reportVector } from "./selection.js";

/** Adds a vector to each row or column of a tile, as integers. Kernels use it to put a bias in a tile of zeros. */
export const addVector: FormGroup = defineGroup({
  mnemonics: "addha addva",
  encodings: ["11000000 1001000"],
  forms: () =>
    ["addha", "addva"].map((mnemonic, V) =>
      defineInstruction({
        syntax: `${mnemonic} <ZAda>.s, <Pn>/m, <Pm>/m, <Zn>.s`,
        encoding: `11000000 10 01000 ${V} Pm:3 Pn:3 Zn:5 000 ZAda:2`,
        requires: { features: ["sme"], mode: modes.streamingWithZa },
        bind({ ZAda, Pn, Pm, Zn }, cpu) {
          const { bytes, words, za, streamingBytes } = cpu;
          const [rows, columns, from] = [cpu.readP(Pn), cpu.readP(Pm), cpu.readZ(Zn)];
          const isActive = (predicate: number, at: number): boolean =>
            ((bytes[predicate + (at >> 3)] >> (at & 7)) & 1) === 1;
          const report = (access: "read" | "write"): void => {
            for (let row = 0; row < streamingBytes; row += 4)
              if (isActive(rows, row)) reportVector(cpu, access, row + ZAda);
          };
          return () => {
            if (cpu.watcher) {
              report("read");
              report("write");
            }
            for (let row = 0; row < streamingBytes; row += 4) {
              if (!isActive(rows, row)) continue;
              const to = za + (row + ZAda) * streamingBytes;
              for (let column = 0; column < streamingBytes; column += 4)
                if (isActive(columns, column)) words[(to + column) >> 2] += words[(from + (V ? row : column)) >> 2];
            }
          };
        },
      }),
    ),
});
