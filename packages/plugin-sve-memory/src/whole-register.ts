import { add, load, predicateData, set, store, x, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, immediate, register } from "@bfsim/registry";
import { sve } from "./requirements.js";

function wholeRegister(mnemonic: "ldr" | "str", file: "z" | "p"): Instruction {
  const syntax = `${mnemonic} <t>, [<Xn|SP>(, #<imm>, mul vl)]`;
  const top = `1${mnemonic === "ldr" ? "00" : "11"}0010 110 imm:6`;
  return defineInstruction({
    syntax,
    encoding: file === "z" ? `${top} 010 imm:3 Rn:5 t:5` : `${top} 000 imm:3 Rn:5 0 t:4`,
    operands: { t: register(file), imm: immediate({ signed: true }) },
    aliases: file === "p" ? [{ syntax, operands: { t: register("pn") }, printed: false }] : [],
    requires: sve,
    behaviour({ t, Rn, imm }, { vectorBytes }) {
      const [bytes, count] = file === "z" ? [z(t, "u8"), vectorBytes] : [predicateData(t, "u8"), vectorBytes / 8];
      const address = add(x(Rn), imm * count);
      return mnemonic === "str" ? store(address, bytes, { count }) : set(bytes, load("u8", address, { count }));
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
