// Products of binary16 values that are added to binary32, and matrix products.

import {
  add,
  bytesOf,
  dotAddUnder,
  type Expression,
  even,
  type FloatType,
  fault,
  fromSoftfloat,
  indexed,
  matrixFactors,
  mul,
  mulAdd,
  negate,
  odd,
  set,
  z,
} from "@bfsim/behaviour";
import * as softfloat from "@bfsim/bfloat16/softfloat";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  modes,
  type Requirements,
} from "@bfsim/registry";
import { suffixOf } from "./precisions.js";
import { sve2, sve2p1OrSme2 } from "./requirements.js";

type Accumulate = (addend: Expression, n: Expression, m: Expression) => Expression;

/** Each has its bits for a whole second source and for an indexed one, whose index picks `width` lanes. */
function widening(
  mnemonic: string,
  requires: Requirements,
  bits: [string, string],
  width: number,
  value: Accumulate,
): Forms {
  return bits.map((middle, isIndexed) =>
    defineInstruction({
      syntax: `${mnemonic} <Zda>.s, <Zn>.h, <Zm>.h${isIndexed ? "[<index>]" : ""}`,
      encoding: `01100100 ${middle} Zn:5 Zda:5`,
      requires,
      prefixable: { destination: "Zda" },
      behaviour: ({ Zda, Zn, Zm, index }) =>
        set(
          z(Zda, "f32"),
          value(z(Zda, "f32"), z(Zn, "f16"), isIndexed ? indexed(z(Zm, "f16"), index, width) : z(Zm, "f16")),
        ),
    }),
  );
}

function multiplyAddLong(mnemonic: string, S: 0 | 1, T: 0 | 1): Forms {
  const part = T ? odd : even;
  return widening(
    mnemonic,
    sve2,
    [`10 1 Zm:5 10 ${S} 00 ${T}`, `10 1 index:2 Zm:3 01 ${S} 0 index:1 ${T}`],
    1,
    (addend, n, m) => mulAdd(addend, S ? negate(part(n)) : part(n), part(m)),
  );
}

/** Each half of a row's products is rounded, then their sum, and then that with the addend. */
function fmmla(type: FloatType, factor: FloatType, opc: string, features: string[]): Instruction {
  const depth = type === factor ? 2 : 4;
  const product: (...factors: Expression[]) => Expression =
    type === factor ? mul : fromSoftfloat("dot", softfloat.dot, type);
  const sum = (n: Expression, m: Expression): Expression => {
    const [a, b] = matrixFactors(n, m, depth);
    const part = (from: number): Expression =>
      product(...a.slice(from, from + depth / 2), ...b.slice(from, from + depth / 2));
    return add(part(0), part(depth / 2));
  };
  return defineInstruction({
    syntax: `fmmla <Zda>.${suffixOf(type)}, <Zn>.${suffixOf(factor)}, <Zm>.${suffixOf(factor)}`,
    encoding: `01100100 ${opc} 1 Zm:5 111001 Zn:5 Zda:5`,
    requires: { features, mode: modes.nonStreaming },
    prefixable: { destination: "Zda" },
    behaviour: ({ Zda, Zn, Zm }, { vectorBytes }) =>
      vectorBytes < 4 * bytesOf(type)
        ? fault("undefined", "needs a vector length of at least 256 bits")
        : set(z(Zda, type), add(z(Zda, type), sum(z(Zn, factor), z(Zm, factor)))),
  });
}

export const sumsOfProducts: FormGroup = defineGroup({
  mnemonics: "fdot fmlalb fmlalt fmlslb fmlslt fmmla",
  encodings: ["01100100 x01xxxxx xxx0", "01100100 xx1xxxxx 111001"],
  forms: () => [
    multiplyAddLong("fmlalb", 0, 0),
    multiplyAddLong("fmlalt", 0, 1),
    multiplyAddLong("fmlslb", 1, 0),
    multiplyAddLong("fmlslt", 1, 1),
    widening("fdot", sve2p1OrSme2, ["00 1 Zm:5 100000", "00 1 index:2 Zm:3 010000"], 2, dotAddUnder),
    fmmla("f32", "f16", "00", ["sve-f16f32mm"]),
    fmmla("f32", "f32", "10", ["f32mm", "sve"]),
    fmmla("f64", "f64", "11", ["f64mm", "sve"]),
  ],
});
