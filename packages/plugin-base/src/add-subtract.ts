import {
  type Alias,
  choice,
  defineGroup,
  defineInstruction,
  except,
  type FormGroup,
  type Instruction,
  immediate,
  type Operands,
} from "@bfsim/registry";
import { adder, type Operation, scaledAdder } from "./adder.js";
import { extendedRegister } from "./operands/extended-register.js";
import { shiftedImmediate } from "./operands/shifted-immediate.js";
import { constant, extended, plain, SHIFT_NAMES, shifted } from "./second-operand.js";
import { bitNumber, requires, type Width, widths, X } from "./width.js";

const OPERATIONS: readonly Operation[] = [
  { op: 0, S: 0 },
  { op: 0, S: 1 },
  { op: 1, S: 0 },
  { op: 1, S: 1 },
];

function flagSuffix(S: number): string {
  return S ? "s" : "";
}

/** The syntax up to the sources. Without flags, the immediate and extended forms may write the stack pointer. */
function head({ R }: Width, { op, S }: Operation, at31: "|SP" | ""): string {
  return `${op ? "sub" : "add"}${flagSuffix(S)} <${R}d${S ? "" : at31}>`;
}

/** CMP or CMN, for an operation that sets the flags. */
function comparison({ op, S }: Operation, sources: string, rest: Partial<Alias> = {}): Alias[] {
  return S ? [{ ...rest, syntax: `${op ? "cmp" : "cmn"} ${sources}`, where: { ...rest.where, Rd: 31 } }] : [];
}

function withImmediate(width: Width, operation: Operation): Instruction {
  const { R, sf } = width;
  const { op, S } = operation;
  const sources = `<${R}n|SP>, #<imm>`;
  const opposite: Operation = { op: op ? 0 : 1, S };
  const negated = { operands: { imm: shiftedImmediate(-1n) }, printed: false };
  const move: Alias = {
    syntax: `mov <${R}d|SP>, <${R}n|SP>`,
    where: { sh: 0, imm12: 0 },
    printed: ({ Rd, Rn }) => Rd === 31 || Rn === 31,
  };
  return defineInstruction({
    syntax: `${head(width, operation, "|SP")}, ${sources}`,
    encoding: `${sf} ${op} ${S} 100010 sh:1 imm12:12 Rn:5 Rd:5`,
    operands: { imm: shiftedImmediate(1n) },
    requires,
    aliases: [
      ...(op || S ? [] : [move]),
      ...comparison(operation, sources),
      { syntax: `${head(width, opposite, "|SP")}, ${sources}`, ...negated },
      ...comparison(opposite, sources, negated),
    ],
    bind: ({ Rd, Rn, imm }, cpu) => adder(cpu, width, operation, Rd, Rn, constant(cpu, BigInt(imm))),
  });
}

function withShifted(width: Width, operation: Operation): Instruction {
  const { R, sf } = width;
  const { op, S } = operation;
  const second = `<${R}m>(, <shift> #<amount>)`;
  return defineInstruction({
    syntax: `${head(width, operation, "")}, <${R}n>, ${second}`,
    encoding: `${sf} ${op} ${S} 01011 shift:2 0 Rm:5 ${bitNumber(width, "amount")} Rn:5 Rd:5`,
    operands: { shift: choice(SHIFT_NAMES.slice(0, 3)) },
    requires,
    aliases: [
      ...comparison(operation, `<${R}n>, ${second}`),
      ...(op ? [{ syntax: `neg${flagSuffix(S)} <${R}d>, ${second}`, where: { Rn: 31 } }] : []),
    ],
    bind({ Rd, Rn, Rm, shift, amount }, cpu) {
      // A register less itself does not depend on what it holds, so it may be unwritten.
      if (op && Rn === Rm && amount === 0) return adder(cpu, width, operation, Rd, 31, plain(cpu, 31));
      if (width === X && !op && !S && shift === 0 && amount > 0 && amount < 32)
        return scaledAdder(cpu, Rd, Rn, Rm, amount);
      return adder(cpu, width, operation, Rd, Rn, shifted(cpu, width, Rm, shift, amount));
    },
  });
}

function withExtended(width: Width, operation: Operation): Instruction {
  const { R, sf } = width;
  const { op, S } = operation;
  const sources = `<${R}n|SP>, <extended>( #<amount>)`;
  // Beside the stack pointer, the extension that changes nothing is written as LSL.
  const shiftedSources = `<${R}n|SP>, <${R}m>(, lsl #<amount>)`;
  const asShift = {
    where: { option: width === X ? 3 : 2 },
    printed: ({ Rd, Rn }: Operands) => Rn === 31 || (Rd === 31 && !S),
  };
  return defineInstruction({
    syntax: `${head(width, operation, "|SP")}, ${sources}`,
    encoding: `${sf} ${op} ${S} 01011 00 1 Rm:5 option:3 amount:3 Rn:5 Rd:5`,
    operands: { extended: extendedRegister(width), amount: except(immediate(), (bits) => bits > 4, "0 to 4") },
    requires,
    aliases: [
      ...comparison(operation, shiftedSources, asShift),
      ...comparison(operation, sources),
      { syntax: `${head(width, operation, "|SP")}, ${shiftedSources}`, ...asShift },
    ],
    bind: ({ Rd, Rn, extended: bits, amount }, cpu) =>
      adder(cpu, width, operation, Rd, Rn, extended(cpu, width, bits & 31, bits >> 5, amount)),
  });
}

function withCarry(width: Width, operation: Operation): Instruction {
  const { R, sf } = width;
  const { op, S } = operation;
  return defineInstruction({
    syntax: `${op ? "sbc" : "adc"}${flagSuffix(S)} <${R}d>, <${R}n>, <${R}m>`,
    encoding: `${sf} ${op} ${S} 11010000 Rm:5 000000 Rn:5 Rd:5`,
    requires,
    aliases: op ? [{ syntax: `ngc${flagSuffix(S)} <${R}d>, <${R}m>`, where: { Rn: 31 } }] : [],
    bind({ Rd, Rn, Rm }, cpu) {
      const { words, nzcvIndex } = cpu;
      const operand = plain(cpu, Rm);
      const [clear, set] = ([0, 1] as const).map((carry) => adder(cpu, width, operation, Rd, Rn, operand, carry));
      return () => (words[nzcvIndex] & (1 << 29) ? set() : clear());
    },
  });
}

// Shifted comes before extended, since `add x0, x1, x2` fits both.
export const addSubtract: FormGroup = defineGroup({
  mnemonics: "adc adcs add adds cmn cmp mov neg negs ngc ngcs sbc sbcs sub subs",
  encodings: ["xxx01011 001", "xxx01011 xx0", "xxx10001 0", "xxx11010 000xxxxx 000000"],
  forms: () =>
    [withShifted, withImmediate, withExtended, withCarry].map((shape) =>
      widths.map((width) => OPERATIONS.map((operation) => shape(width, operation))),
    ),
});
