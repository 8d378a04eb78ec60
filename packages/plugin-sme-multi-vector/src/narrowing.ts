import { lanewise, narrow, pick, z } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, list, modes } from "@bfsim/registry";

/** BFCVT puts one register's results after the other's, and BFCVTN interleaves them. */
function convert(mnemonic: string, N: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.h, <Zn>`,
    encoding: `11000001 011 00000 111000 Zn:4 ${N} Zd:5`,
    operands: { Zn: list(2, "s") },
    requires: { features: ["sme2"], mode: modes.streaming },
    bind: ({ Zd, Zn }, cpu) => {
      const count = cpu.vectorBytes / 4;
      return lanewise(
        cpu,
        [0, 1].map((r) => ({
          to: pick(z(Zd, "h"), (lane) => (N ? 2 * lane + r : r * count + lane)),
          value: narrow(z(Zn + r, "s")),
          count,
        })),
      );
    },
  });
}

export const narrowing: FormGroup = defineGroup({
  mnemonics: "bfcvt bfcvtn",
  encodings: ["11000001 01100000 111000"],
  forms: () => [convert("bfcvt", 0), convert("bfcvtn", 1)],
});
