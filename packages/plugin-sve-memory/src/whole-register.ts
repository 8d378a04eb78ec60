import { activeReader, activeWriter, copier } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, immediate, register } from "@bfsim/registry";
import { sve } from "./addressing.js";
import { stridedCopier } from "./widths.js";

function wholeRegister(mnemonic: "ldr" | "str", file: "z" | "p"): Instruction {
  const syntax = `${mnemonic} <t>, [<Xn|SP>(, #<imm>, mul vl)]`;
  const top = `1${mnemonic === "ldr" ? "00" : "11"}0010 110 imm:6`;
  return defineInstruction({
    syntax,
    encoding: file === "z" ? `${top} 010 imm:3 Rn:5 t:5` : `${top} 000 imm:3 Rn:5 0 t:4`,
    operands: { t: register(file), imm: immediate({ signed: true }) },
    aliases: file === "p" ? [{ syntax, operands: { t: register("pn") }, printed: false }] : [],
    requires: sve,
    bind({ t, Rn, imm }, cpu) {
      const size = file === "z" ? cpu.vectorBytes : cpu.vectorBytes >> 3;
      const address = { base: Rn, offset: (imm * size) | 0 };
      if (mnemonic === "str") {
        const write = activeWriter(cpu, address, size);
        const from = file === "z" ? cpu.readZ(t) : cpu.readP(t);
        return () => write(from);
      }
      const read = activeReader(cpu, address, size);
      const copy = file === "z" ? copier(cpu, size) : stridedCopier(cpu, 1, size >> 1, 2, 2);
      const to = file === "z" ? cpu.writeZ(t) : cpu.writeP(t);
      return () => copy(to, read());
    },
  });
}

export const wholeRegisters: FormGroup = defineGroup({
  mnemonics: "ldr str",
  encodings: ["10000101 10xxxxxx 0x0", "11100101 10xxxxxx 0x0"],
  forms: () => [
    wholeRegister("ldr", "z"),
    wholeRegister("ldr", "p"),
    wholeRegister("str", "z"),
    wholeRegister("str", "p"),
  ],
});
