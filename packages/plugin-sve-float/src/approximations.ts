// The steps from which a program builds reciprocals, square roots, exponentials, sines and cosines.

import { type Expression, fromSoftfloat, set, z } from "@bfsim/behaviour";
import * as softfloat from "@bfsim/bfloat16/softfloat";
import { defineGroup, defineInstruction, type FormGroup, type Forms, modes } from "@bfsim/registry";
import { PRECISIONS, type Precision } from "./precisions.js";
import { nonStreaming, sve } from "./requirements.js";
import { unpredicated } from "./two-sources.js";

function ofOneVector(
  mnemonic: string,
  top: string,
  bits: string,
  operation: (n: Expression) => Expression,
  requires = sve,
): Forms {
  return PRECISIONS.map(({ type, T, size }) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>.${T}, <Zn>.${T}`,
      encoding: `${top} ${size} ${bits} Zn:5 Zd:5`,
      requires,
      behaviour: ({ Zd, Zn }) => set(z(Zd, type), operation(z(Zn, type))),
    }),
  );
}

function trigonometry({ type, T, size }: Precision): Forms {
  return [
    defineInstruction({
      syntax: `ftssel <Zd>.${T}, <Zn>.${T}, <Zm>.${T}`,
      encoding: `00000100 ${size} 1 Zm:5 101100 Zn:5 Zd:5`,
      requires: nonStreaming,
      behaviour: ({ Zd, Zn, Zm }) =>
        set(z(Zd, type), fromSoftfloat("trigSelect", softfloat.trigSelect)(z(Zn, type), z(Zm, type))),
    }),
    defineInstruction({
      syntax: `ftmad <Zdn>.${T}, <Zdn>.${T}, <Zm>.${T}, #<imm>`,
      encoding: `01100101 ${size} 010 imm:3 100000 Zm:5 Zdn:5`,
      requires: nonStreaming,
      prefixable: { destination: "Zdn" },
      behaviour({ Zdn, Zm, imm }) {
        const term = fromSoftfloat("trigMulAdd", (format, a, b, env) => softfloat.trigMulAdd(format, imm, a, b, env));
        return set(z(Zdn, type), term(z(Zdn, type), z(Zm, type)));
      },
    }),
  ];
}

export const approximations: FormGroup = defineGroup({
  mnemonics: "fexpa frecpe frecps frsqrte frsqrts ftmad ftsmul ftssel",
  encodings: ["00000100 xx1xxxxx 1011x0", "01100101 xx0xxxxx 000x1", "01100101 xx0xxxxx x0xx00"],
  forms: () => [
    ofOneVector("frecpe", "01100101", "001110 001100", fromSoftfloat("recipEstimate", softfloat.reciprocalEstimate)),
    ofOneVector(
      "frsqrte",
      "01100101",
      "001111 001100",
      fromSoftfloat("rsqrtEstimate", softfloat.reciprocalSqrtEstimate),
    ),
    unpredicated("frecps", "110", fromSoftfloat("recipStep", softfloat.reciprocalStep)),
    unpredicated("frsqrts", "111", fromSoftfloat("rsqrtStep", softfloat.reciprocalSqrtStep)),
    ofOneVector("fexpa", "00000100", "100000 101110", fromSoftfloat("expSeed", softfloat.exponentialSeed), {
      features: ["sve|ssve-fexpa"],
      mode: { ...modes.sve, streaming: "ssve-fexpa" },
    }),
    unpredicated("ftsmul", "011", fromSoftfloat("trigStart", softfloat.trigStartingValue), nonStreaming),
    PRECISIONS.map(trigonometry),
  ],
});
