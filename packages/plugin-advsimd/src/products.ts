import {
  dotAdd,
  dotAddUnder,
  type Expression,
  even,
  indexed,
  matrixFactors,
  mulAdd,
  odd,
  set,
  v,
  z,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction, modes } from "@bfsim/registry";

type Accumulate = (addend: Expression, n: Expression, m: Expression) => Expression;

/** `count` result lanes. `width` is how many lanes an index picks, for a form that has one. */
function accumulating(mnemonic: string, count: 2 | 4, value: Accumulate, bits: string, width?: 1 | 2): Instruction {
  const second = width ? `${width === 2 ? "2h" : "h"}[<index>]` : `${2 * count}h`;
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.${count}s, <Vn>.${2 * count}h, <Vm>.${second}`,
    encoding: `${bits} Rn:5 Rd:5`,
    requires: { features: ["bf16"], mode: modes.nonStreaming },
    behaviour({ Rd, Rn, Rm, index }) {
      const m = width ? indexed(z(Rm, "bf16"), index, width) : z(Rm, "bf16");
      return set(v(Rd, "f32", count), value(z(Rd, "f32"), z(Rn, "bf16"), m));
    },
  });
}

function dot(Q: 0 | 1): Forms {
  const count = Q ? 4 : 2;
  return [
    accumulating("bfdot", count, dotAddUnder, `0 ${Q} 101110 010 Rm:5 111111`),
    accumulating("bfdot", count, dotAddUnder, `0 ${Q} 001111 01 index[0] Rm:5 1111 index[1] 0`, 2),
  ];
}

function multiplyAddLong(mnemonic: string, T: 0 | 1): Forms {
  const part = T ? odd : even;
  const value: Accumulate = (addend, n, m) => mulAdd(addend, part(n), part(m));
  return [
    accumulating(mnemonic, 4, value, `0 ${T} 101110 110 Rm:5 111111`),
    accumulating(mnemonic, 4, value, `0 ${T} 001111 11 index[1:0] Rm:4 1111 index[2] 0`, 1),
  ];
}

/** Two dot products in turn, each of two columns. */
const matrixMultiplyAdd: Accumulate = (addend, n, m) => {
  const [a, b] = matrixFactors(n, m, 4);
  return dotAdd(dotAdd(addend, a.slice(0, 2), b.slice(0, 2)), a.slice(2), b.slice(2));
};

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
