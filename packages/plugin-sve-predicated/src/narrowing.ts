import { convert, even, not, odd, p, set, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";

/** BFCVT writes the even lane and clears the odd one. BFCVTNT writes the odd lane and keeps the even one. */
function conversion(mnemonic: "bfcvt" | "bfcvtnt", inactive: "m" | "z", bits: string): Instruction {
  const top = mnemonic === "bfcvtnt";
  const zeroing = inactive === "z";
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.h, <Pg>/${inactive}, <Zn>.s`,
    encoding: `${bits} Pg:3 Zn:5 Zd:5`,
    requires: { features: zeroing ? ["sve2p2|sme2p2"] : ["bf16", "sve|sme"], mode: modes.sve },
    prefixable: top || zeroing ? undefined : { destination: "Zd", predicate: "Pg", elementBytes: 4 },
    behaviour({ Zd, Pg, Zn }) {
      const when = p(Pg, "f32");
      const to = (top ? odd : even)(z(Zd, "bf16"));
      return [
        set(to, convert("bf16", z(Zn, "f32")), { when }),
        zeroing && set(to, 0, { when: not(when) }),
        !top && set(odd(z(Zd, "bf16")), 0, { when: zeroing ? undefined : when }),
      ];
    },
  });
}

export const narrowing: FormGroup = defineGroup({
  mnemonics: "bfcvt bfcvtnt",
  encodings: ["0110010x 100xx010 1"],
  forms: () => [
    conversion("bfcvt", "m", "01100101 10 0010 10 101"),
    conversion("bfcvt", "z", "01100100 10 0110 10 110"),
    conversion("bfcvtnt", "m", "01100100 10 0010 10 101"),
    conversion("bfcvtnt", "z", "01100100 10 0000 10 101"),
  ],
});
