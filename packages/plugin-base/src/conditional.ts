import {
  add,
  type Expression,
  flagsOfAdd,
  flagsOfSub,
  holds,
  negate,
  not,
  select,
  set,
  setFlags,
  x,
} from "@bfsim/behaviour";
import {
  type Alias,
  condition,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  type OperandKind,
} from "@bfsim/registry";
import { requires } from "./requirements.js";
import { type Width, widths } from "./width.js";

/** The aliases name the condition under which the second source is taken. AL and NV have no opposite. */
const oppositeCondition: OperandKind = (width) => {
  const { print, parse } = condition(width);
  return {
    allowed: "a condition other than al and nv",
    decode: (bits) => (bits < 14 ? bits : undefined),
    print: (bits) => print(bits ^ 1),
    parse(scanner) {
      const bits = parse(scanner);
      return bits === undefined ? undefined : bits ^ 1;
    },
  };
};

interface Selection {
  readonly mnemonic: string;
  readonly op: 0 | 1;
  readonly o2: 0 | 1;
  /** What it gives where the condition fails. */
  otherwise(m: Expression): Expression;
  /** The aliases for when both sources are the zero register, and for when they are the same. */
  readonly ofZero?: string;
  readonly ofOne?: string;
}

const SELECTIONS: readonly Selection[] = [
  { mnemonic: "csel", op: 0, o2: 0, otherwise: (m) => m },
  { mnemonic: "csinc", op: 0, o2: 1, otherwise: (m) => add(m, 1), ofZero: "cset", ofOne: "cinc" },
  { mnemonic: "csinv", op: 1, o2: 0, otherwise: not, ofZero: "csetm", ofOne: "cinv" },
  { mnemonic: "csneg", op: 1, o2: 1, otherwise: negate, ofOne: "cneg" },
];

function selecting({ R, sf, type }: Width, { mnemonic, op, o2, otherwise, ofZero, ofOne }: Selection): Instruction {
  const operands = { cond: oppositeCondition };
  const aliases: Alias[] = [];
  if (ofZero) aliases.push({ syntax: `${ofZero} <${R}d>, <cond>`, operands, where: { Rn: 31, Rm: 31 } });
  if (ofOne) aliases.push({ syntax: `${ofOne} <${R}d>, <${R}n>, <cond>`, operands, where: { Rm: "Rn" } });
  return defineInstruction({
    syntax: `${mnemonic} <${R}d>, <${R}n>, <${R}m>, <cond>`,
    encoding: `${sf} ${op} 0 11010100 Rm:5 cond:4 0 ${o2} Rn:5 Rd:5`,
    operands: { cond: condition },
    requires,
    aliases,
    behaviour: ({ Rd, Rn, Rm, cond }) => set(x(Rd, type), select(holds(cond), x(Rn, type), otherwise(x(Rm, type)))),
  });
}

function compare(width: Width, op: 0 | 1, second: "register" | "immediate"): Instruction {
  const { R, sf, type } = width;
  const isRegister = second === "register";
  return defineInstruction({
    syntax: `${op ? "ccmp" : "ccmn"} <${R}n>, ${isRegister ? `<${R}m>` : "#<imm>"}, #<nzcv>, <cond>`,
    encoding: `${sf} ${op} 1 11010010 ${isRegister ? "Rm:5 cond:4 0" : "imm:5 cond:4 1"} 0 Rn:5 0 nzcv:4`,
    operands: { cond: condition },
    requires,
    behaviour({ Rn, Rm, imm, nzcv, cond }) {
      const compared = (op ? flagsOfSub : flagsOfAdd)(x(Rn, type), isRegister ? x(Rm, type) : imm);
      return setFlags(select(holds(cond), compared, nzcv << 28));
    },
  });
}

export const conditional: FormGroup = defineGroup({
  mnemonics: "ccmn ccmp cinc cinv cneg csel cset csetm csinc csinv csneg",
  encodings: ["xx011010 100xxxxx xxxx0", "xx111010 010xxxxx xxxxx0"],
  forms: () =>
    widths.map((width) => [
      SELECTIONS.map((selection) => selecting(width, selection)),
      ([0, 1] as const).map((op) => [compare(width, op, "register"), compare(width, op, "immediate")]),
    ]),
});
