import { lanewise, pick, toFp8, z } from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  list,
  type Requirements,
} from "@bfsim/registry";
import { sme, sve } from "./requirements.js";

/** `place` gives the byte for a lane of the `r`-th register, each of which has `count` lanes. */
function convert(
  mnemonic: string,
  bits: string,
  requires: Requirements,
  place: (r: number, lane: number, count: number) => number,
): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.b, <Zn>`,
    encoding: `${bits} Zn:4 0 Zd:5`,
    operands: { Zn: list(2, "h") },
    requires,
    bind: ({ Zd, Zn }, cpu) => {
      const count = cpu.vectorBytes / 2;
      return lanewise(
        cpu,
        [0, 1].map((r) => ({
          to: pick(z(Zd, "b"), (lane) => place(r, lane, count)),
          value: toFp8(z(Zn + r, "h")),
          count,
        })),
      );
    },
  });
}

export const narrowing: FormGroup = defineGroup({
  mnemonics: "bfcvt bfcvtn",
  encodings: ["01100101 00001010 001110", "11000001 01100100 111000"],
  forms: () => [
    convert("bfcvt", "11000001 011 00100 111000", sme, (r, lane, count) => r * count + lane),
    convert("bfcvtn", "01100101 000 01010 001110", sve, (r, lane) => 2 * lane + r),
  ],
});
