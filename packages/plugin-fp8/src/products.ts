// Sums of FP8 products, in binary16 or binary32. An instruction's Advanced SIMD and SVE forms differ only in length.
import {
  bytesOf,
  deinterleave,
  dotAdd,
  dotAddUnder,
  type Expression,
  indexed,
  matrixFactors,
  mulAdd,
  set,
  v,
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

interface Product {
  readonly mnemonic: string;
  readonly type: "f16" | "f32";
  readonly feature: string;
  /** How many bytes an index picks. A matrix product has no index. */
  readonly width?: number;
  value(addend: Expression, n: Expression, m: Expression): Expression;
}

const SUFFIXES = { f16: "h", f32: "s" };

function accumulate({ width, value }: Product, addend: Expression, n: number, m: number, index?: number): Expression {
  return value(addend, z(n, "fp8"), index === undefined ? z(m, "fp8") : indexed(z(m, "fp8"), index, width));
}

/** `bits` are bits 30 to 10, with a field `index` in an indexed form. `bytes` is the length of the vectors. */
function inAdvancedSimd(product: Product, bits: string, bytes = 16): Instruction {
  const { mnemonic, type, feature, width } = product;
  const count = bytes / bytesOf(type);
  const second = bits.includes("index") ? `${width === 1 ? "" : width}b[<index>]` : `${bytes}b`;
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.${count}${SUFFIXES[type]}, <Vn>.${bytes}b, <Vm>.${second}`,
    encoding: `0 ${bits} Rn:5 Rd:5`,
    requires: { features: [feature], mode: modes.nonStreaming },
    behaviour: ({ Rd, Rn, Rm, index }) => set(v(Rd, type, count), accumulate(product, z(Rd, type), Rn, Rm, index)),
  });
}

/** Each mode has a feature of its own. */
function inEitherMode(feature: string): Requirements {
  const [nonStreaming, streaming] = [`sve2+${feature}`, `ssve-${feature}`];
  return { features: [`${nonStreaming}|${streaming}`], mode: { nonStreaming, streaming, za: false } };
}

/** `bits` are 23 to 10. */
function inSve(product: Product, bits: string, requires = inEitherMode(product.feature)): Instruction {
  const { mnemonic, type } = product;
  return defineInstruction({
    syntax: `${mnemonic} <Zda>.${SUFFIXES[type]}, <Zn>.b, <Zm>.b${bits.includes("index") ? "[<index>]" : ""}`,
    encoding: `01100100 ${bits} Zn:5 Zda:5`,
    requires,
    prefixable: { destination: "Zda" },
    behaviour: ({ Zda, Zn, Zm, index }) => set(z(Zda, type), accumulate(product, z(Zda, type), Zn, Zm, index)),
  });
}

function fdot(): Forms {
  const twoWay: Product = { mnemonic: "fdot", type: "f16", feature: "fp8dot2", width: 2, value: dotAddUnder };
  const fourWay: Product = { mnemonic: "fdot", type: "f32", feature: "fp8dot4", width: 4, value: dotAddUnder };
  return [
    [0, 1].map((Q) => [
      inAdvancedSimd(twoWay, `${Q} 001110 010 Rm:5 111111`, 8 << Q),
      inAdvancedSimd(twoWay, `${Q} 001111 01 index[1:0] Rm:4 0000 index[2] 0`, 8 << Q),
      inAdvancedSimd(fourWay, `${Q} 001110 000 Rm:5 111111`, 8 << Q),
      inAdvancedSimd(fourWay, `${Q} 001111 00 index[0] Rm:5 0000 index[1] 0`, 8 << Q),
    ]),
    inSve(twoWay, "00 1 Zm:5 100001"),
    inSve(twoWay, "00 1 index:2 Zm:3 0100 index:1 1"),
    inSve(fourWay, "01 1 Zm:5 100001"),
    inSve(fourWay, "01 1 index:2 Zm:3 010001"),
  ];
}

/** Each lane of the addend takes one of the bytes under it. */
function ofOneByte(mnemonic: string, type: Product["type"], byte: number): Product {
  const part = (source: Expression): Expression => deinterleave(source, bytesOf(type))[byte];
  return { mnemonic, type, feature: "fp8fma", width: 1, value: (addend, n, m) => mulAdd(addend, part(n), part(m)) };
}

function multiplyAddLong(mnemonic: string, T: 0 | 1): Forms {
  const product = ofOneByte(mnemonic, "f16", T);
  return [
    inAdvancedSimd(product, `${T} 001110 110 Rm:5 111111`),
    inAdvancedSimd(product, `${T} 001111 11 index[2:0] Rm:3 0000 index[3] 0`),
    inSve(product, `10 1 Zm:5 100 ${T} 10`),
    inSve(product, `${T} 0 1 index:2 Zm:3 0101 index:2`),
  ];
}

function multiplyAddLongLong(mnemonic: string, high: 0 | 1, low: 0 | 1): Forms {
  const product = ofOneByte(mnemonic, "f32", 2 * high + low);
  return [
    inAdvancedSimd(product, `${high} 001110 0 ${low} 0 Rm:5 110001`),
    inAdvancedSimd(product, `${high} 101111 0 ${low} index[2:0] Rm:3 1000 index[3] 0`),
    inSve(product, `00 1 Zm:5 10 ${high} ${low} 10`),
    inSve(product, `${high} ${low} 1 index:2 Zm:3 1100 index:2`),
  ];
}

function fmmla(type: Product["type"], feature: string): Forms {
  const depth = 2 * bytesOf(type);
  const product: Product = {
    mnemonic: "fmmla",
    type,
    feature,
    value: (addend, n, m) => dotAdd(addend, ...matrixFactors(n, m, depth)),
  };
  const isSingle = type === "f32" ? 1 : 0;
  return [
    inAdvancedSimd(product, `1 101110 ${isSingle} 00 Rm:5 111011`),
    inSve(product, `0 ${1 - isSingle} 1 Zm:5 111000`, { features: [feature, "sve2"], mode: modes.nonStreaming }),
  ];
}

export const dotProducts: FormGroup = defineGroup({
  mnemonics: "fdot fmmla",
  encodings: [
    "01100100 0x1xxxxx 111000",
    "01100100 0x1xxxxx xx00x1",
    "0x001111 0xxxxxxx 0000x0",
    "0xx01110 xx0xxxxx 111x11",
  ],
  forms: () => [fdot(), fmmla("f16", "f8f16mm"), fmmla("f32", "f8f32mm")],
});

export const longProducts: FormGroup = defineGroup({
  mnemonics: "fmlalb fmlallbb fmlallbt fmlalltb fmlalltt fmlalt",
  encodings: [
    "01100100 x01xxxxx 10xx10",
    "01100100 xx1xxxxx x10",
    "0x001110 xx0xxxxx 11xxx1",
    "0xx01111 xxxxxxxx x000x0",
  ],
  forms: () => [
    multiplyAddLong("fmlalb", 0),
    multiplyAddLong("fmlalt", 1),
    multiplyAddLongLong("fmlallbb", 0, 0),
    multiplyAddLongLong("fmlallbt", 0, 1),
    multiplyAddLongLong("fmlalltb", 1, 0),
    multiplyAddLongLong("fmlalltt", 1, 1),
  ],
});
