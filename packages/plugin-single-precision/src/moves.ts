import {
  choice,
  condition,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  fromFields,
  type Instruction,
  type Step,
} from "@bfsim/registry";
import { type Cpu, conditionTable } from "@bfsim/state";
import { expandImmediate, floatImmediate } from "./float-immediates.js";
import { advancedSimd, floatingPoint, sve } from "./requirements.js";
import { doublewordWriter } from "./v-register.js";

/** These instructions only move bits, so they come in every precision. */
interface Precision {
  readonly letter: string;
  readonly ftype: string;
  readonly bytes: number;
  /** Which bits of a doubleword's low and high words it has. */
  readonly lowMask: number;
  readonly highMask: number;
}

const HALF: Precision = { letter: "H", ftype: "11", bytes: 2, lowMask: 0xffff, highMask: 0 };
const SINGLE: Precision = { letter: "S", ftype: "00", bytes: 4, lowMask: -1, highMask: 0 };
const DOUBLE: Precision = { letter: "D", ftype: "01", bytes: 8, lowMask: -1, highMask: -1 };

function toScalar(cpu: Cpu, { lowMask, highMask }: Precision, register: number, from: number, position = 0): Step {
  const { words } = cpu;
  const write = doublewordWriter(cpu, register, position);
  return () => write(words[from] & lowMask, words[from + 1] & highMask);
}

function toGeneral(cpu: Cpu, { lowMask, highMask }: Precision, register: number, from: number): Step {
  const { words } = cpu;
  const to = cpu.writeX(register);
  return () => {
    words[to] = words[from] & lowMask;
    words[to + 1] = words[from + 1] & highMask;
  };
}

function scalarForms(precision: Precision): Forms {
  const { letter, ftype, bytes, lowMask, highMask } = precision;
  return [
    defineInstruction({
      syntax: `fmov <${letter}d>, <${letter}n>`,
      encoding: `00011110 ${ftype} 1 000000 10000 Rn:5 Rd:5`,
      requires: floatingPoint,
      bind: ({ Rd, Rn }, cpu) => toScalar(cpu, precision, Rd, cpu.readZ(Rn) >> 2),
    }),
    defineInstruction({
      syntax: `fmov <${letter}d>, #<imm>`,
      encoding: `00011110 ${ftype} 1 imm:8 100 00000 Rd:5`,
      operands: { imm: floatImmediate },
      requires: floatingPoint,
      bind({ Rd, imm }, cpu) {
        const [low, high] = expandImmediate(imm, bytes);
        const write = doublewordWriter(cpu, Rd);
        return () => write(low & lowMask, high & highMask);
      },
    }),
    defineInstruction({
      syntax: `fcsel <${letter}d>, <${letter}n>, <${letter}m>, <cond>`,
      encoding: `00011110 ${ftype} 1 Rm:5 cond:4 11 Rn:5 Rd:5`,
      operands: { cond: condition },
      requires: floatingPoint,
      bind({ Rd, Rn, Rm, cond }, cpu) {
        const { words, nzcvIndex } = cpu;
        const table = conditionTable(cond);
        const [ifTrue, ifFalse] = [Rn, Rm].map((source) => toScalar(cpu, precision, Rd, cpu.readZ(source) >> 2));
        return () => ((table >> (words[nzcvIndex] >>> 28)) & 1 ? ifTrue() : ifFalse());
      },
    }),
  ];
}

function generalForms(precision: Precision, general: "W" | "X"): Forms {
  const { letter, ftype } = precision;
  const top = `${general === "X" ? 1 : 0} 0011110 ${ftype} 1 00`;
  const zero = { syntax: `fmov <${letter}d>, #0.0`, where: { Rn: 31 }, printed: false };
  return [
    defineInstruction({
      syntax: `fmov <${letter}d>, <${general}n>`,
      encoding: `${top} 111 000000 Rn:5 Rd:5`,
      requires: floatingPoint,
      aliases: precision === HALF && general === "X" ? [] : [zero],
      bind: ({ Rd, Rn }, cpu) => toScalar(cpu, precision, Rd, cpu.readX(Rn)),
    }),
    defineInstruction({
      syntax: `fmov <${general}d>, <${letter}n>`,
      encoding: `${top} 110 000000 Rn:5 Rd:5`,
      requires: floatingPoint,
      bind: ({ Rd, Rn }, cpu) => toGeneral(cpu, precision, Rd, cpu.readZ(Rn) >> 2),
    }),
  ];
}

const topHalf: Forms = [
  defineInstruction({
    syntax: "fmov <Vd>.d[1], <Xn>",
    encoding: "1 0011110 10 1 01 111 000000 Rn:5 Rd:5",
    requires: floatingPoint,
    bind: ({ Rd, Rn }, cpu) => toScalar(cpu, DOUBLE, Rd, cpu.readX(Rn), 1),
  }),
  defineInstruction({
    syntax: "fmov <Xd>, <Vn>.d[1]",
    encoding: "1 0011110 10 1 01 110 000000 Rn:5 Rd:5",
    requires: floatingPoint,
    bind: ({ Rd, Rn }, cpu) => toGeneral(cpu, DOUBLE, Rd, (cpu.readZ(Rn) >> 2) + 2),
  }),
];

/** Repeats a doubleword through the first `size` bytes of a Z register, and zeroes the rest. */
function fill(cpu: Cpu, register: number, size: number, [low, high]: [number, number]): Step {
  const { words, vectorBytes } = cpu;
  const to = cpu.writeZ(register) >> 2;
  return () => {
    for (let at = 0; at < size >> 2; at++) words[to + at] = at & 1 ? high : low;
    for (let at = size >> 2; at < vectorBytes >> 2; at++) words[to + at] = 0;
  };
}

function vectorImmediate(
  { bytes }: Precision,
  op: string,
  o2: string,
  arrangements: (string | undefined)[],
): Instruction {
  return defineInstruction({
    syntax: "fmov <Vd>.<T>, #<imm>",
    encoding: `0 Q:1 ${op} 0111100000 imm:3 1111 ${o2} 1 imm:5 Rd:5`,
    operands: { T: fromFields(["Q"], choice(arrangements)), imm: floatImmediate },
    requires: advancedSimd,
    bind: ({ Rd, T, imm }, cpu) => fill(cpu, Rd, 8 << T, expandImmediate(imm, bytes)),
  });
}

const sveOperands = { T: choice([undefined, "h", "s", "d"]), imm: floatImmediate };

const fdup = defineInstruction({
  syntax: "fdup <Zd>.<T>, #<imm>",
  encoding: "00100101 T:2 111 00 1 11 0 imm:8 Zd:5",
  operands: sveOperands,
  requires: sve,
  aliases: [{ syntax: "fmov <Zd>.<T>, #<imm>" }],
  bind: ({ Zd, T, imm }, cpu) => fill(cpu, Zd, cpu.vectorBytes, expandImmediate(imm, 1 << T)),
});

const fcpy = defineInstruction({
  syntax: "fcpy <Zd>.<T>, <Pg>/m, #<imm>",
  encoding: "00000101 T:2 01 Pg:4 110 imm:8 Zd:5",
  operands: sveOperands,
  requires: sve,
  aliases: [{ syntax: "fmov <Zd>.<T>, <Pg>/m, #<imm>" }],
  prefixable: { destination: "Zd", predicate: "Pg", elementBytes: ({ T }) => 1 << T },
  bind({ Zd, Pg, T, imm }, cpu) {
    const { bytes, halves, vectorBytes } = cpu;
    const [to, governing] = [cpu.writeZ(Zd), cpu.readP(Pg)];
    const pattern = expandImmediate(imm, 1 << T).flatMap((word) => [word & 0xffff, word >>> 16]);
    return () => {
      for (let byte = 0; byte < vectorBytes; byte += 2) {
        const bit = byte & (-1 << T);
        if ((bytes[governing + (bit >> 3)] >> (bit & 7)) & 1) halves[(to + byte) >> 1] = pattern[(byte >> 1) & 3];
      }
    };
  },
});

export const moves: FormGroup = defineGroup({
  mnemonics: "fcpy fcsel fdup fmov",
  encodings: [
    "00011110 xx1xxxxx xxxx11",
    "00x00101 xxx1xxxx 110",
    "0xx01111 00000xxx 1111x1",
    "x0011110 xx1xxxxx xxxx00",
  ],
  forms: () => [
    [HALF, SINGLE, DOUBLE].map(scalarForms),
    generalForms(HALF, "W"),
    generalForms(HALF, "X"),
    generalForms(SINGLE, "W"),
    generalForms(DOUBLE, "X"),
    topHalf,
    vectorImmediate(HALF, "0", "1", ["4h", "8h"]),
    vectorImmediate(SINGLE, "0", "0", ["2s", "4s"]),
    vectorImmediate(DOUBLE, "1", "0", [undefined, "2d"]),
    fdup,
    fcpy,
  ],
});
