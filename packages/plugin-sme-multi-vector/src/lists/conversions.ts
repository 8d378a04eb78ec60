// Conversions in which each lane keeps its place or is widened.
import {
  convert,
  deinterleave,
  type Expression,
  roundToIntegral,
  set,
  startingAt,
  type Type,
  z,
} from "@bfsim/behaviour";
import type { RoundingMode } from "@bfsim/bfloat16/softfloat";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction, list } from "@bfsim/registry";
import { aligned, COUNTS, eachOf } from "../fields.js";
import { needing } from "./shapes.js";

function ofWords(
  mnemonic: string,
  size: string,
  opc: string,
  U: number,
  from: Type,
  operation: (n: Expression) => Expression,
): Forms {
  return COUNTS.map((count) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>, <Zn>`,
      encoding: `11000001 ${size} 1 ${count >> 2} ${opc} 111000 ${aligned("Zn", count)} ${U} ${aligned("Zd", count)} 0`,
      operands: { Zd: list(count, "s"), Zn: list(count, "s") },
      requires: needing("sme2"),
      behaviour: ({ Zd, Zn }) =>
        eachOf(count, (r) => {
          const value = operation(z(Zn + r, from));
          return set(z(Zd + r, value.type), value);
        }),
    }),
  );
}

function frint(mnemonic: string, opc: string, rounding: RoundingMode): Forms {
  return ofWords(mnemonic, "10", `1 ${opc}`, 0, "f32", (n) => roundToIntegral(n, { rounding }));
}

/** FCVT fills one register and then the other. FCVTL deals the lanes out to them in turn. */
function widen(mnemonic: string, L: number): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>, <Zn>.h`,
    encoding: `11000001 101 00000 111000 Zn:5 Zd:4 ${L}`,
    operands: { Zd: list(2, "s") },
    requires: needing("sme-f16f16"),
    behaviour({ Zd, Zn }, { vectorBytes }) {
      const source = z(Zn, "f16");
      const parts = L ? deinterleave(source, 2) : [source, startingAt(source, vectorBytes / 4)];
      return parts.map((part, r) => set(z(Zd + r, "f32"), convert("f32", part)));
    },
  });
}

export const conversions: FormGroup = defineGroup({
  mnemonics: "fcvt fcvtl fcvtzs fcvtzu frinta frintm frintn frintp scvtf ucvtf",
  encodings: ["11000001 x01xxxxx 111000"],
  forms: () => [
    (["i32", "u32"] as const).map((integer, U) => [
      ofWords(`${"su"[U]}cvtf`, "00", "0010", U, integer, (n) => convert("f32", n)),
      ofWords(`fcvtz${"su"[U]}`, "00", "0001", U, "f32", (n) => convert(integer, n, { rounding: "toward-zero" })),
    ]),
    frint("frintn", "000", "nearest-even"),
    frint("frintp", "001", "toward-positive"),
    frint("frintm", "010", "toward-negative"),
    frint("frinta", "100", "nearest-away"),
    ["fcvt", "fcvtl"].map(widen),
  ],
});
