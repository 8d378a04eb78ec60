import {
  type Alias,
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { bitmask, bitmaskValue, isWideValue } from "./operands/constants.js";
import { constant, inverted, prepared, type SecondOperand, SHIFT_NAMES, shifted } from "./second-operand.js";
import { bitNumber, requires, type Width, widths, X } from "./width.js";

interface Operation {
  readonly mnemonic: "and" | "orr" | "eor" | "ands";
  /** The mnemonic that inverts the second operand. */
  readonly inverting: string;
  readonly opc: string;
}

const OPERATIONS: readonly Operation[] = [
  { mnemonic: "and", inverting: "bic", opc: "00" },
  { mnemonic: "orr", inverting: "orn", opc: "01" },
  { mnemonic: "eor", inverting: "eon", opc: "10" },
  { mnemonic: "ands", inverting: "bics", opc: "11" },
];

function combine(
  cpu: Cpu,
  width: Width,
  { mnemonic }: Operation,
  Rd: number,
  Rn: number,
  operand: SecondOperand,
): Step {
  const { words, nzcvIndex } = cpu;
  const { highMask } = width;
  const { m, flipLow, flipHigh } = operand;
  const n = cpu.readX(Rn);
  const d = cpu.writeX(Rd);
  const top = width === X ? d + 1 : d;
  const and: Step = () => {
    words[d] = words[n] & (words[m] ^ flipLow);
    words[d + 1] = words[n + 1] & (words[m + 1] ^ flipHigh) & highMask;
  };
  const orr: Step = () => {
    words[d] = words[n] | (words[m] ^ flipLow);
    words[d + 1] = (words[n + 1] | (words[m + 1] ^ flipHigh)) & highMask;
  };
  const eor: Step = () => {
    words[d] = words[n] ^ words[m] ^ flipLow;
    words[d + 1] = (words[n + 1] ^ words[m + 1] ^ flipHigh) & highMask;
  };
  const ands: Step = () => {
    and();
    words[nzcvIndex] = (words[d] | words[d + 1]) === 0 ? 1 << 30 : words[top] & (1 << 31);
  };
  return prepared(operand, { and, orr, eor, ands }[mnemonic]);
}

function withImmediate(width: Width, operation: Operation): Instruction {
  const { R, sf } = width;
  const { mnemonic, inverting, opc } = operation;
  const operands = `<${R}d${mnemonic === "ands" ? "" : "|SP"}>, <${R}n>, #<imm>`;
  const aliases: Alias[] = [
    { syntax: `${inverting} ${operands}`, operands: { imm: bitmask(width, "inverted") }, printed: false },
  ];
  if (mnemonic === "ands") aliases.push({ syntax: `tst <${R}n>, #<imm>`, where: { Rd: 31 } });
  if (mnemonic === "orr") {
    aliases.push({
      syntax: `mov <${R}d|SP>, #<imm>`,
      operands: { imm: bitmask(width, "decimal") },
      where: { Rn: 31 },
      printed: ({ imm }) => !isWideValue(width, bitmaskValue(width, imm)),
    });
  }
  return defineInstruction({
    syntax: `${mnemonic} ${operands}`,
    encoding: `${sf} ${opc} 100100 ${width === X ? "imm:13" : "0 imm:12"} Rn:5 Rd:5`,
    operands: { imm: bitmask(width, "hex") },
    requires,
    aliases,
    bind: ({ Rd, Rn, imm }, cpu) => combine(cpu, width, operation, Rd, Rn, constant(cpu, bitmaskValue(width, imm))),
  });
}

function copy(cpu: Cpu, { highMask }: Width, Rd: number, Rm: number): Step {
  const { words } = cpu;
  const [m, d] = [cpu.readX(Rm), cpu.writeX(Rd)];
  return () => {
    words[d] = words[m];
    words[d + 1] = words[m + 1] & highMask;
  };
}

function withShifted(width: Width, operation: Operation, N: 0 | 1): Instruction {
  const { R, sf } = width;
  const mnemonic = N ? operation.inverting : operation.mnemonic;
  const second = `<${R}m>(, <shift> #<amount>)`;
  const aliases: Record<string, Alias[]> = {
    orr: [{ syntax: `mov <${R}d>, <${R}m>`, where: { Rn: 31, shift: 0, amount: 0 } }],
    orn: [{ syntax: `mvn <${R}d>, ${second}`, where: { Rn: 31 } }],
    ands: [{ syntax: `tst <${R}n>, ${second}`, where: { Rd: 31 } }],
  };
  return defineInstruction({
    syntax: `${mnemonic} <${R}d>, <${R}n>, ${second}`,
    encoding: `${sf} ${operation.opc} 01010 shift:2 ${N} Rm:5 ${bitNumber(width, "amount")} Rn:5 Rd:5`,
    operands: { shift: choice(SHIFT_NAMES) },
    requires,
    aliases: aliases[mnemonic],
    bind({ Rd, Rn, Rm, shift, amount }, cpu) {
      if (mnemonic === "orr" && Rn === 31 && amount === 0) return copy(cpu, width, Rd, Rm);
      // The zeroing idiom does not depend on what the register holds, so it may be unwritten.
      if (mnemonic === "eor" && Rn === Rm && amount === 0) return copy(cpu, width, Rd, 31);
      const operand = shifted(cpu, width, Rm, shift, amount);
      return combine(cpu, width, operation, Rd, Rn, N ? inverted(operand) : operand);
    },
  });
}

export const logic: FormGroup = defineGroup({
  mnemonics: "and ands bic bics eon eor mov mvn orn orr tst",
  encodings: ["0xx01010 xxxxxxxx 0", "0xx10010 00", "1xx01010", "1xx10010 0"],
  forms: () =>
    widths.map((width) =>
      OPERATIONS.map((operation) => [
        withShifted(width, operation, 0),
        withShifted(width, operation, 1),
        withImmediate(width, operation),
      ]),
    ),
});
