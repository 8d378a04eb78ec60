import {
  dotAddPairs,
  type Expression,
  even,
  indexed,
  type Lanes,
  lanewise,
  matrixMultiplyAdd,
  mulAdd,
  odd,
  z,
} from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction, modes } from "@bfsim/registry";

type Accumulate = (addend: Expression, n: Lanes, m: Lanes) => Expression;

/** `count` result lanes. `width` is how many lanes an index picks, for a form that has one. */
function accumulating(mnemonic: string, count: 2 | 4, value: Accumulate, bits: string, width?: 1 | 2): Instruction {
  const second = width ? `${width === 2 ? "2h" : "h"}[<index>]` : `${2 * count}h`;
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.${count}s, <Vn>.${2 * count}h, <Vm>.${second}`,
    encoding: `${bits} Rn:5 Rd:5`,
    requires: { features: ["bf16"], mode: modes.nonStreaming },
    bind: ({ Rd, Rn, Rm, index }, cpu) => {
      const m = width ? indexed(z(Rm, "h"), index, width) : z(Rm, "h");
      return lanewise(cpu, { to: z(Rd, "s"), value: value(z(Rd, "s"), z(Rn, "h"), m), count, clearFrom: 4 * count });
    },
  });
}

function dot(Q: 0 | 1): Forms {
  const count = Q ? 4 : 2;
  return [
    accumulating("bfdot", count, dotAddPairs, `0 ${Q} 101110 010 Rm:5 111111`),
    accumulating("bfdot", count, dotAddPairs, `0 ${Q} 001111 01 index[0] Rm:5 1111 index[1] 0`, 2),
  ];
}

function multiplyAddLong(mnemonic: string, T: 0 | 1): Forms {
  const half = T ? odd : even;
  const value: Accumulate = (addend, n, m) => mulAdd(addend, half(n), half(m));
  return [
    accumulating(mnemonic, 4, value, `0 ${T} 101110 110 Rm:5 111111`),
    accumulating(mnemonic, 4, value, `0 ${T} 001111 11 index[1:0] Rm:4 1111 index[2] 0`, 1),
  ];
}

export const products: FormGroup = defineGroup({
  mnemonics: "bfdot bfmlalb bfmlalt bfmmla",
  encodings: ["0x001111 x1xxxxxx 1111x0", "0x101110 x10xxxxx 111x11"],
  forms: () => [
    dot(0),
    dot(1),
    multiplyAddLong("bfmlalb", 0),
    multiplyAddLong("bfmlalt", 1),
    accumulating("bfmmla", 4, matrixMultiplyAdd, "0 1 101110 010 Rm:5 111011"),
  ],
});
