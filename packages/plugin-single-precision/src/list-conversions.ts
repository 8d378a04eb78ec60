import { convert, type Expression, roundToIntegral, set, type Type, z } from "@bfsim/behaviour";
import type { RoundingMode } from "@bfsim/bfloat16/softfloat";
import { defineGroup, defineInstruction, type FormGroup, type Forms } from "@bfsim/registry";
import { GROUPS } from "./groups.js";
import { sme2 } from "./requirements.js";

function onLists(
  mnemonic: string,
  size: string,
  opc: string,
  U: number,
  from: Type,
  operation: (n: Expression) => Expression,
): Forms {
  return GROUPS.map(({ count, four, list, field }) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>, <Zn>`,
      encoding: `11000001 ${size} 1 ${four} ${opc} 111000 ${field("Zn")} ${U} ${field("Zd")} 0`,
      operands: { Zd: list, Zn: list },
      requires: sme2,
      behaviour: ({ Zd, Zn }) =>
        Array.from({ length: count }, (_, r) => {
          const value = operation(z(Zn + r, from));
          return set(z(Zd + r, value.type), value);
        }),
    }),
  );
}

function frint(mnemonic: string, opc: string, rounding: RoundingMode): Forms {
  return onLists(mnemonic, "10", `1 ${opc}`, 0, "f32", (n) => roundToIntegral(n, { rounding }));
}

export const listConversions: FormGroup = defineGroup({
  mnemonics: "fcvtzs fcvtzu frinta frintm frintn frintp scvtf ucvtf",
  encodings: ["11000001 x01xxxxx 111000"],
  forms: () => [
    (["i32", "u32"] as const).map((integer, U) => [
      onLists(`${"su"[U]}cvtf`, "00", "0010", U, integer, (n) => convert("f32", n)),
      onLists(`fcvtz${"su"[U]}`, "00", "0001", U, "f32", (n) => convert(integer, n, { rounding: "toward-zero" })),
    ]),
    frint("frintn", "000", "nearest-even"),
    frint("frintp", "001", "toward-positive"),
    frint("frintm", "010", "toward-negative"),
    frint("frinta", "100", "nearest-away"),
  ],
});
