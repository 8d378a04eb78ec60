import { type Expression, indexed, mul, mulAdd, negate, p, set, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms } from "@bfsim/registry";
import { PRECISIONS } from "./precisions.js";
import { prefixableUnderPg, sve } from "./requirements.js";

type Fused = (addend: Expression, a: Expression, b: Expression) => Expression;

// This negates a factor. Negating the result instead would give other NaNs, and round the other way in a directed mode.
const mulSub: Fused = (addend, a, b) => mulAdd(addend, negate(a), b);

function fused(writingAddend: string, writingFactor: string, opc: string, operation: Fused): Forms {
  return PRECISIONS.map(({ type, T, size }) => [
    defineInstruction({
      syntax: `${writingAddend} <Zda>.${T}, <Pg>/m, <Zn>.${T}, <Zm>.${T}`,
      encoding: `01100101 ${size} 1 Zm:5 0 ${opc} Pg:3 Zn:5 Zda:5`,
      requires: sve,
      prefixable: prefixableUnderPg("Zda", type),
      behaviour: ({ Zda, Pg, Zn, Zm }) =>
        set(z(Zda, type), operation(z(Zda, type), z(Zn, type), z(Zm, type)), { when: p(Pg, type) }),
    }),
    defineInstruction({
      syntax: `${writingFactor} <Zdn>.${T}, <Pg>/m, <Zm>.${T}, <Za>.${T}`,
      encoding: `01100101 ${size} 1 Za:5 1 ${opc} Pg:3 Zm:5 Zdn:5`,
      requires: sve,
      prefixable: prefixableUnderPg("Zdn", type),
      behaviour: ({ Zdn, Pg, Zm, Za }) =>
        set(z(Zdn, type), operation(z(Za, type), z(Zdn, type), z(Zm, type)), { when: p(Pg, type) }),
    }),
  ]);
}

const ELEMENT_FIELDS = { h: "0 index:1 1 index:2 Zm:3", s: "10 1 index:2 Zm:3", d: "11 1 index:1 Zm:4" };

function byElement(mnemonic: string, opc: string, operation: Fused): Forms {
  return PRECISIONS.map(({ type, T }) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>.${T}, <Zn>.${T}, <Zm>.${T}[<index>]`,
      encoding: `01100100 ${ELEMENT_FIELDS[T]} ${opc} Zn:5 Zd:5`,
      requires: sve,
      prefixable: mnemonic === "fmul" ? undefined : { destination: "Zd" },
      behaviour: ({ Zd, Zn, Zm, index }) =>
        set(z(Zd, type), operation(z(Zd, type), z(Zn, type), indexed(z(Zm, type), index))),
    }),
  );
}

export const products: FormGroup = defineGroup({
  mnemonics: "fmad fmla fmls fmsb fmul fnmad fnmla fnmls fnmsb",
  encodings: ["01100100 xx1xxxxx 00x00", "01100101 101", "01100101 x11"],
  forms: () => [
    fused("fmla", "fmad", "00", mulAdd),
    fused("fmls", "fmsb", "01", mulSub),
    fused("fnmla", "fnmad", "10", (addend, a, b) => mulSub(negate(addend), a, b)),
    fused("fnmls", "fnmsb", "11", (addend, a, b) => mulAdd(negate(addend), a, b)),
    byElement("fmla", "000000", mulAdd),
    byElement("fmls", "000001", mulSub),
    byElement("fmul", "001000", (_, n, m) => mul(n, m)),
  ],
});
