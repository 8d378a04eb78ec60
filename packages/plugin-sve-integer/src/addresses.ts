import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";
import { unpredicated } from "./elements.js";
import { combine, type Operation } from "./operations.js";
import { needs } from "./requirements.js";

function adr(
  opc: string,
  letter: "s" | "d",
  modifier: string,
  extend = (offset: bigint): bigint => offset,
): Instruction {
  return defineInstruction({
    syntax: `adr <Zd>.${letter}, [<Zn>.${letter}, <Zm>.${letter}${modifier}]`,
    encoding: `00000100 ${opc} 1 Zm:5 1010 amount:2 Zn:5 Zd:5`,
    requires: needs("sve", modes.nonStreaming),
    bind({ Zd, Zn, Zm, amount }, cpu) {
      const addScaled: Operation = {
        narrow: (a, b) => (a + (b << amount)) | 0,
        wide: (a, b) => a + (extend(b) << BigInt(amount)),
      };
      return unpredicated(cpu, Zd, combine(cpu, addScaled, letter === "s" ? 2 : 3, cpu.readZ(Zn), cpu.readZ(Zm)));
    },
  });
}

export const addresses: FormGroup = defineGroup({
  mnemonics: "adr",
  encodings: ["00000100 xx1xxxxx 1010"],
  forms: () => [
    adr("00", "d", ", sxtw( #<amount>)", (offset) => BigInt.asIntN(32, offset)),
    adr("01", "d", ", uxtw( #<amount>)", (offset) => BigInt.asUintN(32, offset)),
    adr("10", "s", "(, lsl #<amount>)"),
    adr("11", "d", "(, lsl #<amount>)"),
  ],
});
