import {
  type Alias,
  condition,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  type OperandKind,
} from "@bfsim/registry";
import { conditionTable } from "@bfsim/state";
import { adder } from "./adder.js";
import { constant, plain } from "./second-operand.js";
import { requires, type Width, widths } from "./width.js";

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
  /** What happens to the second source. Both together negate it. */
  readonly invert: 0 | 1;
  readonly increment: 0 | 1;
  /** The aliases for when both sources are the zero register, and for when they are the same. */
  readonly ofZero?: string;
  readonly ofOne?: string;
}

const SELECTIONS: readonly Selection[] = [
  { mnemonic: "csel", invert: 0, increment: 0 },
  { mnemonic: "csinc", invert: 0, increment: 1, ofZero: "cset", ofOne: "cinc" },
  { mnemonic: "csinv", invert: 1, increment: 0, ofZero: "csetm", ofOne: "cinv" },
  { mnemonic: "csneg", invert: 1, increment: 1, ofOne: "cneg" },
];

function select({ R, sf, highMask }: Width, { mnemonic, invert, increment, ofZero, ofOne }: Selection): Instruction {
  const operands = { cond: oppositeCondition };
  const aliases: Alias[] = [];
  if (ofZero) aliases.push({ syntax: `${ofZero} <${R}d>, <cond>`, operands, where: { Rn: 31, Rm: 31 } });
  if (ofOne) aliases.push({ syntax: `${ofOne} <${R}d>, <${R}n>, <cond>`, operands, where: { Rm: "Rn" } });
  return defineInstruction({
    syntax: `${mnemonic} <${R}d>, <${R}n>, <${R}m>, <cond>`,
    encoding: `${sf} ${invert} 0 11010100 Rm:5 cond:4 0 ${increment} Rn:5 Rd:5`,
    operands: { cond: condition },
    requires,
    aliases,
    bind({ Rd, Rn, Rm, cond }, cpu) {
      const { words, nzcvIndex } = cpu;
      const [n, m, d] = [cpu.readX(Rn), cpu.readX(Rm), cpu.writeX(Rd)];
      const table = conditionTable(cond);
      const flip = invert ? -1 : 0;
      return () => {
        if ((table >> (words[nzcvIndex] >>> 28)) & 1) {
          words[d] = words[n];
          words[d + 1] = words[n + 1] & highMask;
        } else {
          const low = ((words[m] ^ flip) + increment) | 0;
          words[d] = low;
          words[d + 1] = ((words[m + 1] ^ flip) + (low === 0 ? increment : 0)) & highMask;
        }
      };
    },
  });
}

function compare(width: Width, op: 0 | 1, second: "register" | "immediate"): Instruction {
  const { R, sf } = width;
  const isRegister = second === "register";
  return defineInstruction({
    syntax: `${op ? "ccmp" : "ccmn"} <${R}n>, ${isRegister ? `<${R}m>` : "#<imm>"}, #<nzcv>, <cond>`,
    encoding: `${sf} ${op} 1 11010010 ${isRegister ? "Rm:5 cond:4 0" : "imm:5 cond:4 1"} 0 Rn:5 0 nzcv:4`,
    operands: { cond: condition },
    requires,
    bind({ Rn, Rm, imm, nzcv, cond }, cpu) {
      const { words, nzcvIndex } = cpu;
      const operand = isRegister ? plain(cpu, Rm) : constant(cpu, BigInt(imm));
      const setFlags = adder(cpu, width, { op, S: 1 }, 31, Rn, operand);
      const table = conditionTable(cond);
      return () => {
        if ((table >> (words[nzcvIndex] >>> 28)) & 1) setFlags();
        else words[nzcvIndex] = nzcv << 28;
      };
    },
  });
}

export const conditional: FormGroup = defineGroup({
  mnemonics: "ccmn ccmp cinc cinv cneg csel cset csetm csinc csinv csneg",
  encodings: ["xx011010 100xxxxx xxxx0", "xx111010 010xxxxx xxxxx0"],
  forms: () =>
    widths.map((width) => [
      SELECTIONS.map((selection) => select(width, selection)),
      ([0, 1] as const).map((op) => [compare(width, op, "register"), compare(width, op, "immediate")]),
    ]),
});
