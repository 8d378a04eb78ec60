import { and, kept, or, set, x } from "@bfsim/behaviour";
import {
  type Declaration,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  label,
} from "@bfsim/registry";
import { wideConstant, wideValue } from "./operands/constants.js";
import { halfword } from "./operands/halfword.js";
import { requires } from "./requirements.js";
import { type Width, widths, X } from "./width.js";

function wide(width: Width, mnemonic: string, opc: string): Omit<Declaration, "bind"> {
  return {
    syntax: `${mnemonic} <${width.R}d>, #<imm>`,
    encoding: `${width.sf} ${opc} 100101 ${width === X ? "hw:2" : "0 hw:1"} imm16:16 Rd:5`,
    operands: { imm: halfword },
    requires,
  };
}

function replacing(width: Width, mnemonic: string, opc: string, invert: boolean): Instruction {
  return defineInstruction({
    ...wide(width, mnemonic, opc),
    aliases: [{ syntax: `mov <${width.R}d>, #<imm>`, operands: { imm: wideConstant(width, invert) } }],
    behaviour: ({ Rd, imm }) => set(x(Rd), wideValue(width, imm, invert)),
  });
}

function movk(width: Width): Instruction {
  return defineInstruction({
    ...wide(width, "movk", "11"),
    behaviour({ Rd, imm }) {
      const d = x(Rd, width.type);
      return set(d, or(and(kept(d), wideValue(width, imm | 0xffff, true)), wideValue(width, imm, false)));
    },
  });
}

function address(mnemonic: string, op: string, unit: number): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Xd>, <label>`,
    encoding: `${op} label[1:0] 10000 label[20:2] Rd:5`,
    operands: { label: label(unit) },
    requires,
    behaviour: ({ Rd, label }, context) => set(x(Rd), (context.address & -BigInt(unit)) + BigInt(label)),
  });
}

export const moves: FormGroup = defineGroup({
  mnemonics: "adr adrp mov movk movn movz",
  encodings: ["0x010010 10", "1x010010 1", "x1110010 1", "xxx10000"],
  forms: () => [
    widths.map((width) => [replacing(width, "movz", "10", false), replacing(width, "movn", "00", true), movk(width)]),
    address("adr", "0", 1),
    address("adrp", "1", 4096),
  ],
});
