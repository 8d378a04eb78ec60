import { lanewise, narrow, pick, z } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";

const FPCR_NEP = 0x4;

const scalar = defineInstruction({
  syntax: "bfcvt <Hd>, <Sn>",
  encoding: "00011110 01 1 000110 10000 Rn:5 Rd:5",
  requires: { features: ["bf16"], mode: modes.any },
  bind: ({ Rd, Rn }, cpu) => {
    const merges = (cpu.fpcr & FPCR_NEP) !== 0 && (!cpu.streaming || cpu.features.has("sme-fa64"));
    return lanewise(cpu, { to: z(Rd, "h"), value: narrow(z(Rn, "s")), count: 1, clearFrom: merges ? 16 : 2 });
  },
});

/** With Q set, it writes the high 64 bits and keeps the low. */
function vector(mnemonic: string, Q: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.${Q ? 8 : 4}h, <Vn>.4s`,
    encoding: `0 ${Q} 001110 10 10000 10110 10 Rn:5 Rd:5`,
    requires: { features: ["bf16"], mode: modes.nonStreaming },
    bind: ({ Rd, Rn }, cpu) =>
      lanewise(cpu, {
        to: pick(z(Rd, "h"), (lane) => 4 * Q + lane),
        value: narrow(z(Rn, "s")),
        count: 4,
        clearFrom: Q ? 16 : 8,
      }),
  });
}

export const narrowing: FormGroup = defineGroup({
  mnemonics: "bfcvt bfcvtn bfcvtn2",
  encodings: ["0x0x1110 xx1000x1 01x0x0"],
  forms: () => [scalar, vector("bfcvtn", 0), vector("bfcvtn2", 1)],
});
