import {
  dotAddPairs,
  type Expression,
  even,
  indexed,
  type Lanes,
  lanewise,
  matrixMultiplyAdd,
  mulAdd,
  negate,
  odd,
  z,
} from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  modes,
  type Requirements,
} from "@bfsim/registry";

type Accumulate = (addend: Expression, n: Lanes, m: Lanes) => Expression;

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
    bind: ({ Zda, Zn, Zm, index }, cpu) => {
      const m = width ? indexed(z(Zm, "h"), index, width) : z(Zm, "h");
      return lanewise(cpu, { to: z(Zda, "s"), value: value(z(Zda, "s"), z(Zn, "h"), m) });
    },
  });
}

function multiplyAddLong(mnemonic: string, S: 0 | 1, T: 0 | 1): Forms {
  const half = T ? odd : even;
  const requires = S ? { features: ["sve2p1|sme2"], mode: modes.sve2p1OrStreaming } : bf16;
  const value: Accumulate = (addend, n, m) => mulAdd(addend, S ? negate(half(n)) : half(n), half(m));
  return [
    accumulating(mnemonic, requires, value, `11 1 Zm:5 10 ${S} 00 ${T}`),
    accumulating(mnemonic, requires, value, `11 1 index:2 Zm:3 01 ${S} 0 index:1 ${T}`, 1),
  ];
}

export const widening: FormGroup = defineGroup({
  mnemonics: "bfdot bfmlalb bfmlalt bfmlslb bfmlslt bfmmla",
  encodings: ["01100100 x11xxxxx xxx0"],
  forms: () => [
    multiplyAddLong("bfmlalb", 0, 0),
    multiplyAddLong("bfmlalt", 0, 1),
    multiplyAddLong("bfmlslb", 1, 0),
    multiplyAddLong("bfmlslt", 1, 1),
    accumulating("bfdot", bf16, dotAddPairs, "01 1 Zm:5 100000"),
    accumulating("bfdot", bf16, dotAddPairs, "01 1 index:2 Zm:3 010000", 2),
    accumulating(
      "bfmmla",
      { features: ["bf16", "sve"], mode: modes.nonStreaming },
      matrixMultiplyAdd,
      "01 1 Zm:5 111001",
    ),
  ],
});
