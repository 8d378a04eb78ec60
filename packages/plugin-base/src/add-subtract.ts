import {
  add,
  and,
  type Behaviour,
  convert,
  type Expression,
  equal,
  flags,
  flagsOfAdd,
  flagsOfSub,
  holds,
  less,
  lessOrEqual,
  not,
  type Operand,
  reinterpret,
  select,
  set,
  setFlags,
  signed,
  sub,
  x,
  xor,
} from "@bfsim/behaviour";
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
import { bitNumber } from "./fields.js";
import { extendedRegister } from "./operands/extended-register.js";
import { shiftedImmediate } from "./operands/shifted-immediate.js";
import { requires } from "./requirements.js";
import { extended, SHIFT_NAMES, shifted } from "./second-operand.js";
import { type Width, widths, X, ZR } from "./width.js";

/** One of ADD, ADDS, SUB and SUBS, by the bits that its encodings have. */
interface Variant {
  readonly op: 0 | 1;
  readonly S: 0 | 1;
}

const CARRY_SET = 2;

const VARIANTS: readonly Variant[] = [
  { op: 0, S: 0 },
  { op: 0, S: 1 },
  { op: 1, S: 0 },
  { op: 1, S: 1 },
];

function sum({ type }: Width, { op, S }: Variant, Rd: number, Rn: number, second: Operand): Behaviour {
  const first = x(Rn, type);
  return [
    Rd !== ZR && set(x(Rd, type), (op ? sub : add)(first, second)),
    S === 1 && setFlags((op ? flagsOfSub : flagsOfAdd)(first, second)),
  ];
}

function sumWithCarry({ type }: Width, { S }: Variant, Rd: number, a: Expression, b: Expression): Behaviour {
  const carry = holds(CARRY_SET);
  const result = add(add(a, b), convert(type, carry));
  const isNegative = (value: Expression): Expression => less(reinterpret(signed(type), value), 0);
  const nzcv = flags({
    n: isNegative(result),
    z: equal(result, 0),
    c: select(carry, lessOrEqual(result, a), less(result, a)),
    v: isNegative(and(xor(a, result), xor(b, result))),
  });
  return [set(x(Rd, type), result), S === 1 && setFlags(nzcv)];
}

function flagSuffix(S: number): string {
  return S ? "s" : "";
}

/** The syntax up to the sources. Without flags, the immediate and extended forms may write the stack pointer. */
function head({ R }: Width, { op, S }: Variant, at31: "|SP" | ""): string {
  return `${op ? "sub" : "add"}${flagSuffix(S)} <${R}d${S ? "" : at31}>`;
}

/** CMP or CMN, for a variant that sets the flags. */
function comparison({ op, S }: Variant, sources: string, rest: Partial<Alias> = {}): Alias[] {
  return S ? [{ ...rest, syntax: `${op ? "cmp" : "cmn"} ${sources}`, where: { ...rest.where, Rd: 31 } }] : [];
}

function withImmediate(width: Width, variant: Variant): Instruction {
  const { R, sf } = width;
  const { op, S } = variant;
  const sources = `<${R}n|SP>, #<imm>`;
  const opposite: Variant = { op: op ? 0 : 1, S };
  const negated = { operands: { imm: shiftedImmediate(-1n) }, printed: false };
  const move: Alias = {
    syntax: `mov <${R}d|SP>, <${R}n|SP>`,
    where: { sh: 0, imm12: 0 },
    printed: ({ Rd, Rn }) => Rd === 31 || Rn === 31,
  };
  return defineInstruction({
    syntax: `${head(width, variant, "|SP")}, ${sources}`,
    encoding: `${sf} ${op} ${S} 100010 sh:1 imm12:12 Rn:5 Rd:5`,
    operands: { imm: shiftedImmediate(1n) },
    requires,
    aliases: [
      ...(op || S ? [] : [move]),
      ...comparison(variant, sources),
      { syntax: `${head(width, opposite, "|SP")}, ${sources}`, ...negated },
      ...comparison(opposite, sources, negated),
    ],
    behaviour: ({ Rd, Rn, imm }) => sum(width, variant, Rd, Rn, imm),
  });
}

function withShifted(width: Width, variant: Variant): Instruction {
  const { R, sf } = width;
  const { op, S } = variant;
  const second = `<${R}m>(, <shift> #<amount>)`;
  return defineInstruction({
    syntax: `${head(width, variant, "")}, <${R}n>, ${second}`,
    encoding: `${sf} ${op} ${S} 01011 shift:2 0 Rm:5 ${bitNumber(width, "amount")} Rn:5 Rd:5`,
    operands: { shift: choice(SHIFT_NAMES.slice(0, 3)) },
    requires,
    aliases: [
      ...comparison(variant, `<${R}n>, ${second}`),
      ...(op ? [{ syntax: `neg${flagSuffix(S)} <${R}d>, ${second}`, where: { Rn: 31 } }] : []),
    ],
    behaviour({ Rd, Rn, Rm, shift, amount }) {
      // A register minus itself is zero whatever it holds, so it need not have been written.
      if (op && Rn === Rm && amount === 0) return sum(width, variant, Rd, ZR, 0);
      return sum(width, variant, Rd, Rn, shifted(width, Rm, shift, amount));
    },
  });
}

function withExtended(width: Width, variant: Variant): Instruction {
  const { R, sf } = width;
  const { op, S } = variant;
  const sources = `<${R}n|SP>, <extended>( #<amount>)`;
  // Beside the stack pointer, the extension that changes nothing is written as LSL.
  const shiftedSources = `<${R}n|SP>, <${R}m>(, lsl #<amount>)`;
  const asShift = {
    where: { option: width === X ? 3 : 2 },
    printed: ({ Rd, Rn }: Operands) => Rn === 31 || (Rd === 31 && !S),
  };
  return defineInstruction({
    syntax: `${head(width, variant, "|SP")}, ${sources}`,
    encoding: `${sf} ${op} ${S} 01011 00 1 Rm:5 option:3 amount:3 Rn:5 Rd:5`,
    operands: { extended: extendedRegister(width), amount: except(immediate(), (bits) => bits > 4, "0 to 4") },
    requires,
    aliases: [
      ...comparison(variant, shiftedSources, asShift),
      ...comparison(variant, sources),
      { syntax: `${head(width, variant, "|SP")}, ${shiftedSources}`, ...asShift },
    ],
    behaviour: ({ Rd, Rn, extended: bits, amount }) =>
      sum(width, variant, Rd, Rn, extended(width, bits & 31, bits >> 5, amount)),
  });
}

function withCarry(width: Width, variant: Variant): Instruction {
  const { R, sf } = width;
  const { op, S } = variant;
  return defineInstruction({
    syntax: `${op ? "sbc" : "adc"}${flagSuffix(S)} <${R}d>, <${R}n>, <${R}m>`,
    encoding: `${sf} ${op} ${S} 11010000 Rm:5 000000 Rn:5 Rd:5`,
    requires,
    aliases: op ? [{ syntax: `ngc${flagSuffix(S)} <${R}d>, <${R}m>`, where: { Rn: 31 } }] : [],
    behaviour({ Rd, Rn, Rm }) {
      const second = x(Rm, width.type);
      return sumWithCarry(width, variant, Rd, x(Rn, width.type), op ? not(second) : second);
    },
  });
}

// Shifted comes before extended, since `add x0, x1, x2` fits both.
export const addSubtract: FormGroup = defineGroup({
  mnemonics: "adc adcs add adds cmn cmp mov neg negs ngc ngcs sbc sbcs sub subs",
  encodings: ["xxx01011 001", "xxx01011 xx0", "xxx10001 0", "xxx11010 000xxxxx 000000"],
  forms: () =>
    [withShifted, withImmediate, withExtended, withCarry].map((shape) =>
      widths.map((width) => VARIANTS.map((variant) => shape(width, variant))),
    ),
});
