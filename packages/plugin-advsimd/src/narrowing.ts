import { convert, scalar, set, setScalar, startingAt, v, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";

function bfcvt(): Instruction {
  return defineInstruction({
    syntax: "bfcvt <Hd>, <Sn>",
    encoding: "00011110 01 1 000110 10000 Rn:5 Rd:5",
    requires: { features: ["bf16"], mode: modes.any },
    behaviour: ({ Rd, Rn }, context) => setScalar(context, Rd, convert("bf16", scalar(Rn, "f32"))),
  });
}

/** With Q set, it writes the high 64 bits and keeps the low. */
function vector(mnemonic: string, Q: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.${Q ? 8 : 4}h, <Vn>.4s`,
    encoding: `0 ${Q} 001110 10 10000 10110 10 Rn:5 Rd:5`,
    requires: { features: ["bf16"], mode: modes.nonStreaming },
    behaviour: ({ Rd, Rn }) =>
      set(startingAt(z(Rd, "bf16"), 4 * Q), convert("bf16", v(Rn, "f32", 4)), { count: 4, clearFrom: 8 << Q }),
  });
}

export const narrowing: FormGroup = defineGroup({
  mnemonics: "bfcvt bfcvtn bfcvtn2",
  encodings: ["0x0x1110 xx1000x1 01x0x0"],
  forms: () => [bfcvt(), vector("bfcvtn", 0), vector("bfcvtn2", 1)],
});
