import { add, convert, even, type IntegerType, shiftLeft, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";
import { setZ } from "../elements.js";
import { needing } from "../requirements.js";

/** With a `narrow` type, each offset is the bottom word of its doubleword. */
function adr(opc: string, letter: "s" | "d", modifier: string, narrow?: IntegerType): Instruction {
  const type = letter === "s" ? "u32" : "u64";
  return defineInstruction({
    syntax: `adr <Zd>.${letter}, [<Zn>.${letter}, <Zm>.${letter}${modifier}]`,
    encoding: `00000100 ${opc} 1 Zm:5 1010 amount:2 Zn:5 Zd:5`,
    requires: needing("sve", modes.nonStreaming),
    behaviour: ({ Zd, Zn, Zm, amount }) =>
      setZ(Zd, add(z(Zn, type), shiftLeft(narrow ? convert(type, even(z(Zm, narrow))) : z(Zm, type), amount))),
  });
}

export const addresses: FormGroup = defineGroup({
  mnemonics: "adr",
  encodings: ["00000100 xx1xxxxx 1010"],
  forms: () => [
    adr("00", "d", ", sxtw( #<amount>)", "i32"),
    adr("01", "d", ", uxtw( #<amount>)", "u32"),
    adr("10", "s", "(, lsl #<amount>)"),
    adr("11", "d", "(, lsl #<amount>)"),
  ],
});
