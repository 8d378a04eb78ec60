import { activeReader, activeWriter, predicateMask } from "@bfsim/lanes";
import { defineGroup, type FormGroup, type Forms, list, modes } from "@bfsim/registry";
import {
  bothAddressingModes,
  ELEMENT_LETTERS,
  MEMORY_LETTERS,
  SIZES,
  sve,
  twoBits,
  wholeVector,
} from "./addressing.js";
import { stridedCopier } from "./widths.js";

/** Bits 31 to 13 of a load and of a store, each with an immediate and with an index register. */
function opcodes(count: number, size: number): Record<"load" | "store", string[]> {
  const num = twoBits(count - 1);
  const msz = twoBits(size);
  if (size === 4) {
    return {
      load: [`1010010 ${num} 00 1 imm:4 111`, `1010010 ${num} 01 Rm:5 100`],
      store: [`11100100 ${num} 00 imm:4 000`, `11100100 ${num} 1 Rm:5 000`],
    };
  }
  return {
    load: [`1010010 ${msz} ${num} 0 imm:4 111`, `1010010 ${msz} ${num} Rm:5 110`],
    store: [`1110010 ${msz} ${num} 1 imm:4 111`, `1110010 ${msz} ${num} Rm:5 011`],
  };
}

function structure(count: number, size: number): Forms {
  const { load, store } = opcodes(count, size);
  const encodings = ([a, b]: string[]): [string, string] => [`${a} Pg:3 Rn:5 Zt:5`, `${b} Pg:3 Rn:5 Zt:5`];
  const members = (first: number): number[] => Array.from({ length: count }, (_, r) => (first + r) % 32);
  const bytes = 1 << size;
  const shape = {
    operands: { Zt: list(count, ELEMENT_LETTERS[size]) },
    requires: size === 4 ? { features: ["sve2p1|sme2p1"], mode: modes.sve } : sve,
    size,
    step: count,
    vectorBytes: wholeVector,
  };
  return [
    bothAddressingModes({
      ...shape,
      syntax: `ld${count}${MEMORY_LETTERS[size]} <Zt>, <Pg>/z`,
      encodings: encodings(load),
      bind({ Zt, Pg }, cpu, address) {
        const read = activeReader(cpu, address, count * bytes, predicateMask(cpu, Pg, bytes));
        const separate = stridedCopier(cpu, size, cpu.vectorBytes >> size, bytes, count * bytes);
        const targets = members(Zt).map((number) => cpu.writeZ(number));
        return () => {
          const from = read();
          for (let r = 0; r < count; r++) separate(targets[r], from + r * bytes);
        };
      },
    }),
    bothAddressingModes({
      ...shape,
      syntax: `st${count}${MEMORY_LETTERS[size]} <Zt>, <Pg>`,
      encodings: encodings(store),
      bind({ Zt, Pg }, cpu, address) {
        const { scratch } = cpu;
        const write = activeWriter(cpu, address, count * bytes, predicateMask(cpu, Pg, bytes));
        const interleave = stridedCopier(cpu, size, cpu.vectorBytes >> size, count * bytes, bytes);
        const sources = members(Zt).map((number) => cpu.readZ(number));
        return () => {
          for (let r = 0; r < count; r++) interleave(scratch + r * bytes, sources[r]);
          write(scratch);
        };
      },
    }),
  ];
}

export const structures: FormGroup = defineGroup({
  mnemonics: `ld2b ld2d ld2h ld2q ld2w ld3b ld3d ld3h ld3q ld3w ld4b ld4d ld4h ld4q ld4w st2b st2d st2h st2q st2w
    st3b st3d st3h st3q st3w st4b st4d st4h st4q st4w`,
  encodings: ["1010010x x01xxxxx 100", "1010010x xxxxxxxx 11", "11100100 xxxxxxxx 000", "1110010x xxxxxxxx x11"],
  forms: () => [2, 3, 4].map((count) => [...SIZES, 4].map((size) => structure(count, size))),
});
