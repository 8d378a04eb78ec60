import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { anyArrangement, arrangement, countOf, narrowArrangement, scalarOfSize, sizeOf } from "./arrangements.js";
import { elements, elementwise, type Operation, type Source, smallReader } from "./elementwise.js";
import { accumulating, add, extremum, greater, less } from "./operations.js";
import { requires } from "./requirements.js";
import { vectorWriter } from "./v-register.js";

function pairwise(
  mnemonic: string,
  U: number,
  opcode: string,
  operation: Operation,
  T = narrowArrangement,
): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.<T>, <Vn>.<T>, <Vm>.<T>`,
    encoding: `0 Q:1 ${U} 01110 size:2 1 Rm:5 ${opcode} 1 Rn:5 Rd:5`,
    operands: { T },
    requires,
    bind({ Rd, Rn, Rm, T }, cpu) {
      const [size, count] = [sizeOf(T), countOf(T)];
      const [first, second] = [cpu.readZ(Rn), cpu.readZ(Rm)];
      const member = (offset: number): Source => ({
        size,
        signed: U === 0,
        address: (lane) => (2 * lane < count ? first : second) + (((2 * lane + offset) % count) << size),
      });
      return elementwise(cpu, { register: Rd, size, count }, operation, member(0), member(1));
    },
  });
}

const addScalarPair = defineInstruction({
  syntax: "addp <Dd>, <Vn>.2d",
  encoding: "01 0 11110 11 11000 11011 10 Rn:5 Rd:5",
  requires,
  bind: ({ Rd, Rn }, cpu) =>
    elementwise(cpu, { register: Rd, size: 3, count: 1 }, add, elements(cpu, Rn, 3), elements(cpu, Rn, 3, false, 1)),
});

function pairwiseLong(mnemonic: string, U: number, accumulates: boolean): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.<Ta>, <Vn>.<Tb>`,
    encoding: `0 Q:1 ${U} 01110 size:2 10000 00 ${accumulates ? 1 : 0} 10 10 Rn:5 Rd:5`,
    operands: { Ta: arrangement("4h 8h 2s 4s 1d 2d"), Tb: narrowArrangement },
    requires,
    bind({ Rd, Rn, Tb }, cpu) {
      const size = sizeOf(Tb);
      const [even, odd] = [0, 1].map((first) => elements(cpu, Rn, size, U === 0, first, 2));
      const target = { register: Rd, size: size + 1, count: countOf(Tb) / 2, accumulates };
      return elementwise(cpu, target, accumulates ? accumulating(add) : add, even, odd);
    },
  });
}

const fourOrMoreLanes = arrangement("8b 16b 4h 8h - 4s");

/** No total here has more than 34 bits, so a double holds it exactly. */
function acrossLanes(
  mnemonic: string,
  U: number,
  opcode: string,
  combine: (a: number, b: number) => number,
  long = false,
): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <result>, <Vn>.<T>`,
    encoding: `0 Q:1 ${U} 01110 size:2 11000 ${opcode} 10 Rn:5 Rd:5`,
    operands: { result: scalarOfSize(long ? "hsd" : "bhs"), T: fourOrMoreLanes },
    requires,
    bind({ result, Rn, T }, cpu) {
      const count = countOf(T);
      const read = smallReader(cpu, elements(cpu, Rn, sizeOf(T), U === 0), count);
      const value = (lane: number): number => (U === 0 ? read(lane) : read(lane) >>> 0);
      const write = vectorWriter(cpu, result & 31);
      const bits = (long ? 16 : 8) << sizeOf(T);
      const mask = bits < 32 ? (1 << bits) - 1 : -1;
      return () => {
        let total = value(0);
        for (let lane = 1; lane < count; lane++) total = combine(total, value(lane));
        write(total & mask, bits === 64 ? Math.floor(total / 2 ** 32) | 0 : 0, 0, 0);
      };
    },
  });
}

const sum = (a: number, b: number): number => a + b;

function signedOrNot(letter: string, U: number): Forms {
  return [
    pairwise(`${letter}maxp`, U, "10100", extremum(greater, U === 0)),
    pairwise(`${letter}minp`, U, "10101", extremum(less, U === 0)),
    pairwiseLong(`${letter}addlp`, U, false),
    pairwiseLong(`${letter}adalp`, U, true),
    acrossLanes(`${letter}addlv`, U, "00011", sum, true),
    acrossLanes(`${letter}maxv`, U, "01010", Math.max),
    acrossLanes(`${letter}minv`, U, "11010", Math.min),
  ];
}

export const reductions: FormGroup = defineGroup({
  mnemonics: "addp addv sadalp saddlp saddlv smaxp smaxv sminp sminv uadalp uaddlp uaddlv umaxp umaxv uminp uminv",
  encodings: ["0xx01110 xx1xxxxx 101xx1", "0xxx1110 xx1x000x xx1x10"],
  forms: () => [
    pairwise("addp", 0, "10111", add, anyArrangement),
    addScalarPair,
    acrossLanes("addv", 0, "11011", sum),
    signedOrNot("s", 0),
    signedOrNot("u", 1),
  ],
});
