import {
  and,
  type Behaviour,
  type Expression,
  flagsOfAdd,
  not,
  type Operand,
  or,
  set,
  setFlags,
  x,
  xor,
} from "@bfsim/behaviour";
import { type Alias, choice, defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { bitNumber } from "./fields.js";
import { bitmask, bitmaskValue, isWideValue } from "./operands/constants.js";
import { requires } from "./requirements.js";
import { SHIFT_NAMES, shifted } from "./second-operand.js";
import { type Width, widths, X, ZR } from "./width.js";

/** One of AND, ORR, EOR and ANDS. */
interface Variant {
  readonly mnemonic: "and" | "orr" | "eor" | "ands";
  /** The mnemonic that inverts the second operand. */
  readonly inverting: string;
  readonly opc: string;
  operation(first: Expression, second: Operand): Expression;
}

const VARIANTS: readonly Variant[] = [
  { mnemonic: "and", inverting: "bic", opc: "00", operation: and },
  { mnemonic: "orr", inverting: "orn", opc: "01", operation: or },
  { mnemonic: "eor", inverting: "eon", opc: "10", operation: xor },
  { mnemonic: "ands", inverting: "bics", opc: "11", operation: and },
];

function combine(
  { type }: Width,
  { mnemonic, operation }: Variant,
  Rd: number,
  Rn: number,
  second: Operand,
): Behaviour {
  if (mnemonic === "orr" && Rn === ZR) return set(x(Rd, type), second);
  const result = operation(x(Rn, type), second);
  return [Rd !== ZR && set(x(Rd, type), result), mnemonic === "ands" && setFlags(flagsOfAdd(result, 0))];
}

function withImmediate(width: Width, variant: Variant): Instruction {
  const { R, sf } = width;
  const { mnemonic, inverting, opc } = variant;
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
    behaviour: ({ Rd, Rn, imm }) => combine(width, variant, Rd, Rn, bitmaskValue(width, imm)),
  });
}

function withShifted(width: Width, variant: Variant, N: 0 | 1): Instruction {
  const { R, sf } = width;
  const mnemonic = N ? variant.inverting : variant.mnemonic;
  const second = `<${R}m>(, <shift> #<amount>)`;
  const aliases: Record<string, Alias[]> = {
    orr: [{ syntax: `mov <${R}d>, <${R}m>`, where: { Rn: 31, shift: 0, amount: 0 } }],
    orn: [{ syntax: `mvn <${R}d>, ${second}`, where: { Rn: 31 } }],
    ands: [{ syntax: `tst <${R}n>, ${second}`, where: { Rd: 31 } }],
  };
  return defineInstruction({
    syntax: `${mnemonic} <${R}d>, <${R}n>, ${second}`,
    encoding: `${sf} ${variant.opc} 01010 shift:2 ${N} Rm:5 ${bitNumber(width, "amount")} Rn:5 Rd:5`,
    operands: { shift: choice(SHIFT_NAMES) },
    requires,
    aliases: aliases[mnemonic],
    behaviour({ Rd, Rn, Rm, shift, amount }) {
      // The zeroing idiom does not depend on what the register holds, so it may be unwritten.
      if (mnemonic === "eor" && Rn === Rm && amount === 0) return set(x(Rd), 0);
      const operand = shifted(width, Rm, shift, amount);
      return combine(width, variant, Rd, Rn, N ? not(operand) : operand);
    },
  });
}

export const logic: FormGroup = defineGroup({
  mnemonics: "and ands bic bics eon eor mov mvn orn orr tst",
  encodings: ["0xx01010 xxxxxxxx 0", "0xx10010 00", "1xx01010", "1xx10010 0"],
  forms: () =>
    widths.map((width) =>
      VARIANTS.map((variant) => [
        withShifted(width, variant, 0),
        withShifted(width, variant, 1),
        withImmediate(width, variant),
      ]),
    ),
});
