import { even, fromFirstFp8, fromSecondFp8, lanewise, odd, pick, z } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction, list } from "@bfsim/registry";
import { advsimd, sme, sve } from "./requirements.js";

/** F says which of FPMR's two source formats and scales applies. */
function widenings(stem: string, F: 0 | 1): Forms {
  const widen = F ? fromSecondFp8 : fromFirstFp8;

  const alternateBytes = (T: 0 | 1): Instruction =>
    defineInstruction({
      syntax: `${stem}${T ? "lt" : ""} <Zd>.h, <Zn>.b`,
      encoding: `01100101 00 00100 ${T} 00111 ${F} Zn:5 Zd:5`,
      requires: sve,
      bind: ({ Zd, Zn }, cpu) => lanewise(cpu, { to: z(Zd, "h"), value: widen((T ? odd : even)(z(Zn, "b"))) }),
    });

  // The list takes the low half and then the high, or with L the even bytes and then the odd.
  const toList = (L: 0 | 1): Instruction =>
    defineInstruction({
      syntax: `${stem}${L ? "l" : ""} <Zd>, <Zn>.b`,
      encoding: `11000001 ${F} 11 00110 111000 Zn:5 Zd:4 ${L}`,
      operands: { Zd: list(2, "h") },
      requires: sme,
      bind: ({ Zd, Zn }, cpu) => {
        const half = cpu.vectorBytes / 2;
        const source = (r: number, lane: number): number => (L ? 2 * lane + r : r * half + lane);
        return lanewise(
          cpu,
          [0, 1].map((r) => ({ to: z(Zd + r, "h"), value: widen(pick(z(Zn, "b"), (lane) => source(r, lane))) })),
        );
      },
    });

  const halfVector = (Q: 0 | 1): Instruction =>
    defineInstruction({
      syntax: `${stem}l${Q ? "2" : ""} <Vd>.8h, <Vn>.${Q ? 16 : 8}b`,
      encoding: `0 ${Q} 101110 1 ${F} 10000 10111 10 Rn:5 Rd:5`,
      requires: advsimd,
      bind: ({ Rd, Rn }, cpu) =>
        lanewise(cpu, {
          to: z(Rd, "h"),
          value: widen(pick(z(Rn, "b"), (lane) => 8 * Q + lane)),
          count: 8,
          clearFrom: 16,
        }),
    });

  return [alternateBytes, toList, halfVector].map((shape) => [shape(0), shape(1)]);
}

export const widening: FormGroup = defineGroup({
  mnemonics: "bf1cvt bf1cvtl bf1cvtl2 bf1cvtlt bf2cvt bf2cvtl bf2cvtl2 bf2cvtlt",
  encodings: ["01100101 0000100x 00111", "0x101110 1x100001 011110", "11000001 x1100110 111000"],
  forms: () => [widenings("bf1cvt", 0), widenings("bf2cvt", 1)],
});
