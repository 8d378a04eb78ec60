import { convert, type FloatType, signed, type Type, unsigned } from "@bfsim/behaviour";
import type { RoundingMode } from "@bfsim/bfloat16/softfloat";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { type OneSource, oneSource, usualEncodings } from "./one-source.js";
import { sve, sve2 } from "./requirements.js";

function conversion(
  mnemonic: string,
  to: Type,
  from: Type,
  size: string,
  opcode: string,
  rounding?: RoundingMode,
): OneSource {
  return {
    mnemonic,
    to,
    from,
    encodings: usualEncodings(size, opcode),
    operation: (n) => convert(to, n, { rounding }),
  };
}

/** A conversion between precisions, and its twin for the top half of each element. */
function bottomAndTop(
  mnemonic: string,
  topMnemonic: string,
  to: FloatType,
  from: FloatType,
  size: string,
  opc: string,
  rounding?: RoundingMode,
): Forms {
  const bottom = conversion(mnemonic, to, from, size, `010${opc}`, rounding);
  const encodings = [`01100100 ${size} 0010 ${opc} 101`, `01100100 ${size} 0000 ${opc} 101`] as const;
  return [
    oneSource({ ...bottom, requires: rounding ? sve2 : sve }),
    oneSource({ ...bottom, mnemonic: topMnemonic, encodings, requires: sve2, top: true }),
  ];
}

/** A floating-point type, the bytes of an integer, and the two fields that stand for the pair. */
const PAIRINGS = [
  ["f16", 2, "01", "01"],
  ["f16", 4, "01", "10"],
  ["f16", 8, "01", "11"],
  ["f32", 4, "10", "10"],
  ["f32", 8, "11", "10"],
  ["f64", 4, "11", "00"],
  ["f64", 8, "11", "11"],
] as const;

export const betweenPrecisions: FormGroup = defineGroup({
  mnemonics: "fcvt fcvtlt fcvtnt fcvtx fcvtxnt",
  encodings: ["01100100 xx011010 1", "0110010x xx00x0xx 101"],
  forms: () => [
    bottomAndTop("fcvt", "fcvtnt", "f16", "f32", "10", "00"),
    bottomAndTop("fcvt", "fcvtlt", "f32", "f16", "10", "01"),
    bottomAndTop("fcvt", "fcvtnt", "f32", "f64", "11", "10"),
    bottomAndTop("fcvt", "fcvtlt", "f64", "f32", "11", "11"),
    bottomAndTop("fcvtx", "fcvtxnt", "f32", "f64", "00", "10", "odd"),
    oneSource(conversion("fcvt", "f16", "f64", "11", "01000")),
    oneSource(conversion("fcvt", "f64", "f16", "11", "01001")),
  ],
});

export const fromIntegers: FormGroup = defineGroup({
  mnemonics: "scvtf ucvtf",
  encodings: ["01100100 xx01110x 1", "01100101 xx010xxx 101"],
  forms: () =>
    PAIRINGS.map(([type, bytes, size, opc]) => [
      oneSource(conversion("scvtf", type, signed(bytes), size, `10${opc}0`)),
      oneSource(conversion("ucvtf", type, unsigned(bytes), size, `10${opc}1`)),
    ]),
});

export const toIntegers: FormGroup = defineGroup({
  mnemonics: "fcvtzs fcvtzu",
  encodings: ["01100100 xx01111x 1", "01100101 xx011xxx 101"],
  forms: () =>
    PAIRINGS.map(([type, bytes, size, opc]) => [
      oneSource(conversion("fcvtzs", signed(bytes), type, size, `11${opc}0`, "toward-zero")),
      oneSource(conversion("fcvtzu", unsigned(bytes), type, size, `11${opc}1`, "toward-zero")),
    ]),
});
