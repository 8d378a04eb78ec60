import {
  dotAdd,
  dotAddUnder,
  type Expression,
  even,
  indexed,
  matrixFactors,
  mulAdd,
  negate,
  odd,
  set,
  z,
} from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  modes,
  type Requirements,
} from "@bfsim/registry";

type Accumulate = (addend: Expression, n: Expression, m: Expression) => Expression;

const bf16 = { features: ["bf16", "sve|sme"], mode: modes.sve };

/** `width` is how many lanes an index picks, for a form that has one. */
function accumulating(
  mnemonic: string,
  requires: Requirements,
  value: Accumulate,
  bits: string,
  width?: number,
): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zda>.s, <Zn>.h, <Zm>.h${width ? "[<index>]" : ""}`,
    encoding: `01100100 ${bits} Zn:5 Zda:5`,
    requires,
    prefixable: { destination: "Zda" },
    behaviour: ({ Zda, Zn, Zm, index }) => {
      const m = width ? indexed(z(Zm, "bf16"), index, width) : z(Zm, "bf16");
      return set(z(Zda, "f32"), value(z(Zda, "f32"), z(Zn, "bf16"), m));
    },
  });
}

function multiplyAddLong(mnemonic: string, S: 0 | 1, T: 0 | 1): Forms {
  const part = T ? odd : even;
  const requires = S ? { features: ["sve2p1|sme2"], mode: modes.sve2p1OrStreaming } : bf16;
  const value: Accumulate = (addend, n, m) => mulAdd(addend, S ? negate(part(n)) : part(n), part(m));
  return [
    accumulating(mnemonic, requires, value, `11 1 Zm:5 10 ${S} 00 ${T}`),
    accumulating(mnemonic, requires, value, `11 1 index:2 Zm:3 01 ${S} 0 index:1 ${T}`, 1),
  ];
}

/** Two dot products in turn, each of two columns. */
const matrixMultiplyAdd: Accumulate = (addend, n, m) => {
  const [a, b] = matrixFactors(n, m, 4);
  return dotAdd(dotAdd(addend, a.slice(0, 2), b.slice(0, 2)), a.slice(2), b.slice(2));
};

export const widening: FormGroup = defineGroup({
  mnemonics: "bfdot bfmlalb bfmlalt bfmlslb bfmlslt bfmmla",
  encodings: ["01100100 x11xxxxx xxx0"],
  forms: () => [
    multiplyAddLong("bfmlalb", 0, 0),
    multiplyAddLong("bfmlalt", 0, 1),
    multiplyAddLong("bfmlslb", 1, 0),
    multiplyAddLong("bfmlslt", 1, 1),
    accumulating("bfdot", bf16, dotAddUnder, "01 1 Zm:5 100000"),
    accumulating("bfdot", bf16, dotAddUnder, "01 1 index:2 Zm:3 010000", 2),
    accumulating(
      "bfmmla",
      { features: ["bf16", "sve"], mode: modes.nonStreaming },
      matrixMultiplyAdd,
      "01 1 Zm:5 111001",
    ),
  ],
});
