import { predicateMask } from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  type Operands,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { numberReader } from "./elements.js";
import { sizes, T } from "./operands.js";
import { predicateCopier, predicateWords, tester } from "./predicate-results.js";
import { sve } from "./requirements.js";

const LESS = 1;
const EQUAL = 2;
const GREATER = 4;

interface Condition {
  readonly holdsIf: number;
  readonly signed: boolean;
  /** The condition that holds of the same operands the other way round. */
  readonly mirror?: string;
}

const CONDITIONS: Readonly<Record<string, Condition>> = {
  eq: { holdsIf: EQUAL, signed: true },
  ne: { holdsIf: LESS | GREATER, signed: true },
  ge: { holdsIf: GREATER | EQUAL, signed: true, mirror: "le" },
  gt: { holdsIf: GREATER, signed: true, mirror: "lt" },
  lt: { holdsIf: LESS, signed: true },
  le: { holdsIf: LESS | EQUAL, signed: true },
  hs: { holdsIf: GREATER | EQUAL, signed: false, mirror: "ls" },
  hi: { holdsIf: GREATER, signed: false, mirror: "lo" },
  lo: { holdsIf: LESS, signed: false },
  ls: { holdsIf: LESS | EQUAL, signed: false },
};

/** For the elements at a byte offset, a number with the sign of the first less the second. */
type Difference = (at: number) => number;

function compare(cpu: Cpu, { Pd, Pg, T }: Operands, { holdsIf }: Condition, difference: Difference): Step {
  const { words, scratch, vectorBytes } = cpu;
  const mask = predicateMask(cpu, Pg, 1 << T);
  const test = tester(cpu, mask);
  const copy = predicateCopier(cpu);
  const to = cpu.writeP(Pd);
  const count = predicateWords(cpu);
  const bitsInWord = Math.min(32, vectorBytes);
  return () => {
    for (let index = 0; index < count; index++) {
      let result = 0;
      for (let bit = 0; bit < bitsInWord; bit += 1 << T) {
        const sign = difference(32 * index + bit);
        if (holdsIf & (sign < 0 ? LESS : sign > 0 ? GREATER : EQUAL)) result |= 1 << bit;
      }
      words[(scratch >> 2) + index] = result & mask.word(index);
    }
    test(scratch);
    copy(to, scratch);
  };
}

function betweenVectors(cpu: Cpu, { Zn, Zm, T }: Operands, signed: boolean, wide: boolean): Difference {
  const [n, m] = [cpu.readZ(Zn), cpu.readZ(Zm)];
  const read = numberReader(cpu, Math.min(T, 2), signed);
  if (wide) {
    const readWide = numberReader(cpu, 3, signed);
    return (at) => read(n + at) - readWide(m + (at & ~7));
  }
  if (T < 3) return (at) => read(n + at) - read(m + at);
  return (at) => read(n + at + 4) - read(m + at + 4) || (read(n + at) >>> 0) - (read(m + at) >>> 0);
}

function withVector(name: string, op: string, ne: number, wide: boolean): Instruction {
  const condition = CONDITIONS[name];
  const { mirror, signed } = condition;
  return defineInstruction({
    syntax: `cmp${name} <Pd>.<T>, <Pg>/z, <Zn>.<T>, <Zm>.${wide ? "d" : "<T>"}`,
    encoding: `00100100 T:2 0 Zm:5 ${op} Pg:3 Zn:5 ${ne} Pd:4`,
    operands: { T: wide ? sizes(0, 2) : T },
    aliases: mirror && !wide ? [{ syntax: `cmp${mirror} <Pd>.<T>, <Pg>/z, <Zm>.<T>, <Zn>.<T>`, printed: false }] : [],
    requires: sve,
    bind: (operands, cpu) => compare(cpu, operands, condition, betweenVectors(cpu, operands, signed, wide)),
  });
}

function withImmediate(name: string, op: string, ne: number): Instruction {
  const condition = CONDITIONS[name];
  const { signed } = condition;
  return defineInstruction({
    syntax: `cmp${name} <Pd>.<T>, <Pg>/z, <Zn>.<T>, #<imm>`,
    encoding: `${signed ? "00100101 T:2 0 imm:5" : "00100100 T:2 1 imm:7"} ${op} Pg:3 Zn:5 ${ne} Pd:4`,
    operands: { T, imm: immediate({ signed }) },
    requires: sve,
    bind(operands, cpu) {
      const { Zn, T, imm } = operands;
      const read = numberReader(cpu, T, signed);
      const n = cpu.readZ(Zn);
      return compare(cpu, operands, condition, (at) => read(n + at) - imm);
    },
  });
}

/** Two conditions that differ in the bit `ne`, with their opcodes for wide elements, an immediate and like elements. */
function pair(names: readonly string[], wideOp: string, immediateOp: string, vectorOp?: string): Forms {
  return names.map((name, ne) => [
    vectorOp ? withVector(name, vectorOp, ne, false) : [],
    withVector(name, wideOp, ne, true),
    withImmediate(name, immediateOp, ne),
  ]);
}

export const compares: FormGroup = defineGroup({
  mnemonics: "cmpeq cmpge cmpgt cmphi cmphs cmple cmplo cmpls cmplt cmpne",
  encodings: ["00100100", "00100101 xx0xxxxx 00", "0010010x xx0xxxxx 100"],
  forms: () => [
    pair(["eq", "ne"], "001", "100", "101"),
    pair(["ge", "gt"], "010", "000", "100"),
    pair(["lt", "le"], "011", "001"),
    pair(["hs", "hi"], "110", "0", "000"),
    pair(["lo", "ls"], "111", "1"),
  ],
});
