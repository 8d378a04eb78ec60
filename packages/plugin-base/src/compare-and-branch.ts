// FEAT_CMPBR. Only some conditions have encodings. The others are aliases that exchange the registers, or that move the
// immediate by one.

import {
  type Expression,
  equal,
  greater,
  greaterOrEqual,
  jump,
  less,
  notEqual,
  type Operand,
  signed,
  type Type,
  unsigned,
  x,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, immediate, label } from "@bfsim/registry";
import { needing } from "./requirements.js";
import { W, type Width, widths } from "./width.js";

interface Comparison {
  readonly name: string;
  readonly cc: string;
  holds(first: Expression, second: Operand): Expression;
  readonly isSigned?: boolean;
  /** The condition that means the same with the registers exchanged, or with an immediate that is greater by `bias`. */
  readonly alias?: string;
  readonly bias?: number;
}

const EQUALITIES: readonly Comparison[] = [
  { name: "eq", cc: "110", holds: equal },
  { name: "ne", cc: "111", holds: notEqual },
];

const OF_REGISTERS: readonly Comparison[] = [
  { name: "gt", cc: "000", holds: greater, isSigned: true, alias: "lt" },
  { name: "ge", cc: "001", holds: greaterOrEqual, isSigned: true, alias: "le" },
  { name: "hi", cc: "010", holds: greater, alias: "lo" },
  { name: "hs", cc: "011", holds: greaterOrEqual, alias: "ls" },
  ...EQUALITIES,
];

const WITH_IMMEDIATE: readonly Comparison[] = [
  { name: "gt", cc: "000", holds: greater, isSigned: true, alias: "ge", bias: 1 },
  { name: "lt", cc: "001", holds: less, isSigned: true, alias: "le", bias: -1 },
  { name: "hi", cc: "010", holds: greater, alias: "hs", bias: 1 },
  { name: "lo", cc: "011", holds: less, alias: "ls", bias: -1 },
  ...EQUALITIES,
];

function typeOf({ isSigned }: Comparison, bytes: number): Type {
  return isSigned ? signed(bytes) : unsigned(bytes);
}

function ofRegisters({ R, sf }: Width, stem: string, bytes: number, size: string, comparison: Comparison): Instruction {
  const { name, cc, holds, alias } = comparison;
  const type = typeOf(comparison, bytes);
  return defineInstruction({
    syntax: `${stem}${name} <${R}t>, <${R}m>, <label>`,
    encoding: `${sf} 1110100 ${cc} Rm:5 ${size} label:9 Rt:5`,
    operands: { label: label(4) },
    requires: needing("cmpbr"),
    aliases: alias ? [{ syntax: `${stem}${alias} <${R}m>, <${R}t>, <label>`, printed: false }] : [],
    behaviour: ({ Rt, Rm, label }, { address }) => jump(address + BigInt(label), holds(x(Rt, type), x(Rm, type))),
  });
}

function withImmediate({ R, sf, bits }: Width, comparison: Comparison): Instruction {
  const { name, cc, holds, alias, bias } = comparison;
  const operands = `<${R}t>, #<imm>, <label>`;
  return defineInstruction({
    syntax: `cb${name} ${operands}`,
    encoding: `${sf} 1110101 ${cc} imm:6 0 label:9 Rt:5`,
    operands: { label: label(4) },
    requires: needing("cmpbr"),
    aliases: alias
      ? [{ syntax: `cb${alias} ${operands}`, operands: { imm: immediate({ bias }) }, printed: false }]
      : [],
    behaviour: ({ Rt, imm, label }, { address }) =>
      jump(address + BigInt(label), holds(x(Rt, typeOf(comparison, bits / 8)), imm)),
  });
}

export const compareAndBranch: FormGroup = defineGroup({
  mnemonics: `cbbeq cbbge cbbgt cbbhi cbbhs cbble cbblo cbbls cbblt cbbne cbeq cbge cbgt cbheq cbhge cbhgt cbhhi
    cbhhs cbhi cbhle cbhlo cbhls cbhlt cbhne cbhs cble cblo cbls cblt cbne`,
  encodings: ["01110100 xxxxxxxx 1", "x1110100 0xxxxxxx 00", "x1110101 0xxxxxxx x0", "x111010x 11xxxxxx x0"],
  forms: () => [
    OF_REGISTERS.map((comparison) => [
      widths.map((width) => ofRegisters(width, "cb", width.bits / 8, "00", comparison)),
      ofRegisters(W, "cbb", 1, "10", comparison),
      ofRegisters(W, "cbh", 2, "11", comparison),
    ]),
    WITH_IMMEDIATE.map((comparison) => widths.map((width) => withImmediate(width, comparison))),
  ],
});
