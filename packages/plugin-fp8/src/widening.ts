import { convert, deinterleave, type Expression, even, odd, set, startingAt, v, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction, list } from "@bfsim/registry";
import { advsimd, sme, sve } from "./requirements.js";

/** B chooses BFloat16 over binary16. F says which of FPMR's two source formats and scales applies. */
function widenings(stem: string, B: 0 | 1, F: 0 | 1): Forms {
  const type = B ? "bf16" : "f16";
  const widen = (bytes: Expression): Expression => convert(type, bytes, { source: F ? 2 : 1 });

  const alternateBytes = (T: 0 | 1): Instruction =>
    defineInstruction({
      syntax: `${stem}${T ? "lt" : ""} <Zd>.h, <Zn>.b`,
      encoding: `01100101 00 00100 ${T} 0011 ${B} ${F} Zn:5 Zd:5`,
      requires: sve,
      behaviour: ({ Zd, Zn }) => set(z(Zd, type), widen((T ? odd : even)(z(Zn, "fp8")))),
    });

  // The list takes the low half and then the high, or with L the even bytes and then the odd.
  const toList = (L: 0 | 1): Instruction =>
    defineInstruction({
      syntax: `${stem}${L ? "l" : ""} <Zd>, <Zn>.b`,
      encoding: `11000001 ${F} ${B} 1 00110 111000 Zn:5 Zd:4 ${L}`,
      operands: { Zd: list(2, "h") },
      requires: sme,
      behaviour({ Zd, Zn }, { vectorBytes }) {
        const bytes = z(Zn, "fp8");
        const parts = L ? deinterleave(bytes, 2) : [bytes, startingAt(bytes, vectorBytes / 2)];
        return parts.map((part, r) => set(z(Zd + r, type), widen(part)));
      },
    });

  const from64Bits = (Q: 0 | 1): Instruction =>
    defineInstruction({
      syntax: `${stem}l${Q ? "2" : ""} <Vd>.8h, <Vn>.${Q ? 16 : 8}b`,
      encoding: `0 ${Q} 101110 ${B} ${F} 10000 10111 10 Rn:5 Rd:5`,
      requires: advsimd,
      behaviour: ({ Rd, Rn }) => set(v(Rd, type, 8), widen(startingAt(z(Rn, "fp8"), 8 * Q))),
    });

  return [alternateBytes, toList, from64Bits].map((shape) => [shape(0), shape(1)]);
}

export const widening: FormGroup = defineGroup({
  mnemonics: `bf1cvt bf1cvtl bf1cvtl2 bf1cvtlt bf2cvt bf2cvtl bf2cvtl2 bf2cvtlt f1cvt f1cvtl f1cvtl2 f1cvtlt
    f2cvt f2cvtl f2cvtl2 f2cvtlt`,
  encodings: ["01100101 0000100x 0011", "0x101110 xx100001 011110", "11000001 xx100110 111000"],
  forms: () => [
    widenings("bf1cvt", 1, 0),
    widenings("bf2cvt", 1, 1),
    widenings("f1cvt", 0, 0),
    widenings("f2cvt", 0, 1),
  ],
});
