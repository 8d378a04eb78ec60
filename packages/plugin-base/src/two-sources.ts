// Shifts by a register, divisions, minimums and maximums. Shifts by a constant are aliases of the bitfield moves.

import { and, div, type Expression, max, min, set, signed, type Type, unsigned, x } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, immediate } from "@bfsim/registry";
import { binary } from "./fields.js";
import { needing, requires } from "./requirements.js";
import { SHIFT_NAMES, SHIFTS } from "./second-operand.js";
import { type Width, widths } from "./width.js";

interface TwoSources {
  readonly mnemonic: string;
  readonly synonym?: string;
  readonly opcode: string;
  readonly isSigned?: boolean;
  readonly feature?: string;
  operation(n: Expression, m: Expression): Expression;
}

function typeOf({ type }: Width, isSigned = false): Type {
  return isSigned ? signed(type) : unsigned(type);
}

function withRegister(
  width: Width,
  { mnemonic, synonym, opcode, isSigned, feature, operation }: TwoSources,
): Instruction {
  const { R, sf } = width;
  const operands = `<${R}d>, <${R}n>, <${R}m>`;
  const type = typeOf(width, isSigned);
  return defineInstruction({
    syntax: `${mnemonic} ${operands}`,
    encoding: `${sf} 0 0 11010110 Rm:5 ${opcode} Rn:5 Rd:5`,
    requires: feature ? needing(feature) : requires,
    aliases: synonym ? [{ syntax: `${synonym} ${operands}`, printed: false }] : [],
    behaviour: ({ Rd, Rn, Rm }) => set(x(Rd, type), operation(x(Rn, type), x(Rm, type))),
  });
}

function shiftsAndDivisions(width: Width): Instruction[] {
  const shifts = SHIFT_NAMES.map(
    (mnemonic, shift): TwoSources => ({
      mnemonic,
      synonym: `${mnemonic}v`,
      opcode: `0010 ${binary(shift, 2)}`,
      operation: (n, m) => SHIFTS[shift](n, and(m, width.bits - 1)),
    }),
  );
  return [
    ...shifts,
    { mnemonic: "udiv", opcode: "000010", operation: div },
    { mnemonic: "sdiv", opcode: "000011", operation: div, isSigned: true },
  ].map((each) => withRegister(width, each));
}

function extremes(width: Width): Instruction[] {
  const { R, sf } = width;
  return ["smax", "umax", "smin", "umin"].flatMap((mnemonic, opc) => {
    const [isSigned, operation] = [mnemonic.startsWith("s"), mnemonic.endsWith("max") ? max : min];
    const type = typeOf(width, isSigned);
    return [
      withRegister(width, { mnemonic, opcode: `0110 ${binary(opc, 2)}`, isSigned, operation, feature: "cssc" }),
      defineInstruction({
        syntax: `${mnemonic} <${R}d>, <${R}n>, #<imm>`,
        encoding: `${sf} 0 0 1000111 00 ${binary(opc, 2)} imm:8 Rn:5 Rd:5`,
        operands: { imm: immediate({ signed: isSigned }) },
        requires: needing("cssc"),
        behaviour: ({ Rd, Rn, imm }) => set(x(Rd, type), operation(x(Rn, type), imm)),
      }),
    ];
  });
}

export const twoSources: FormGroup = defineGroup({
  mnemonics: "asr asrv lsl lslv lsr lsrv ror rorv sdiv udiv",
  encodings: ["x0011010 110xxxxx 00x0"],
  forms: () => widths.map(shiftsAndDivisions),
});

export const minimumAndMaximum: FormGroup = defineGroup({
  mnemonics: "smax smin umax umin",
  encodings: ["x0010001 1100", "x0011010 110xxxxx 0110"],
  forms: () => widths.map(extremes),
});
