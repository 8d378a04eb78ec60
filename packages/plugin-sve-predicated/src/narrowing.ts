import { type Assignment, active, constant, even, lanewise, narrow, not, odd, z } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";

const zero = constant("bf16", 0);

/** BFCVT writes the even lane and clears the odd one. BFCVTNT writes the odd lane and keeps the even one. */
function convert(mnemonic: "bfcvt" | "bfcvtnt", inactive: "m" | "z", bits: string): Instruction {
  const top = mnemonic === "bfcvtnt";
  const zeroing = inactive === "z";
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.h, <Pg>/${inactive}, <Zn>.s`,
    encoding: `${bits} Pg:3 Zn:5 Zd:5`,
    requires: { features: zeroing ? ["sve2p2|sme2p2"] : ["bf16", "sve|sme"], mode: modes.sve },
    prefixable: top || zeroing ? undefined : { destination: "Zd", predicate: "Pg", elementBytes: 4 },
    bind: ({ Zd, Pg, Zn }, cpu) => {
      const when = active(Pg, "s");
      const to = (top ? odd : even)(z(Zd, "h"));
      const assignments: Assignment[] = [{ to, value: narrow(z(Zn, "s")), when }];
      if (zeroing) assignments.push({ to, value: zero, when: not(when) });
      if (!top) assignments.push({ to: odd(z(Zd, "h")), value: zero, when: zeroing ? undefined : when });
      return lanewise(cpu, assignments);
    },
  });
}

export const narrowing: FormGroup = defineGroup({
  mnemonics: "bfcvt bfcvtnt",
  encodings: ["0110010x 100xx010 1"],
  forms: () => [
    convert("bfcvt", "m", "01100101 10 0010 10 101"),
    convert("bfcvt", "z", "01100100 10 0110 10 110"),
    convert("bfcvtnt", "m", "01100100 10 0010 10 101"),
    convert("bfcvtnt", "z", "01100100 10 0000 10 101"),
  ],
});
