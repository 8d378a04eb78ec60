// The cache instructions that a process may use. There are no caches, so only DC ZVA has anything to change.

import { and, type Behaviour, constant, load, set, store, x } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { binary } from "./fields.js";
import { requires } from "./requirements.js";
import { ZR } from "./width.js";

/** Of a cache line, and of the block that DC ZVA zeroes. */
const LINE_BYTES = 64;
const LINE_SIZE = Math.log2(LINE_BYTES / 4);

export const DCZID: number = LINE_SIZE;

/**
 * CTR_EL0. Its top bits say that written code needs no cleaning or invalidating before it runs, and bits 15 and 14 that the
 * instruction cache is physical. Its other four fields are sizes of lines.
 */
export const CACHE_TYPE: number = 0xb000_c000 + LINE_SIZE * 0x0111_0001;

function zeroBlock(Rt: number): Behaviour {
  return store(and(x(Rt), -LINE_BYTES), constant("u64", 0), { count: LINE_BYTES / 8 });
}

/** Cleaning to the point of persistence goes past every cache, so its address must be mapped. */
function probe(Rt: number): Behaviour {
  return set(x(ZR, "u8"), load("u8", x(Rt)));
}

function maintenance(name: string, CRm: number, behaviour: typeof zeroBlock = () => []): Instruction {
  return defineInstruction({
    syntax: `${name}, <Xt>`,
    encoding: `1101010100 0 01 011 0111 ${binary(CRm, 4)} 001 Rt:5`,
    requires,
    aliases: [
      { syntax: `sys #3, c7, c${CRm}, #1, <Xt>`, printed: false },
      { syntax: `sys #3, c7, c${CRm}, #1`, where: { Rt: 31 }, printed: false },
    ],
    behaviour: ({ Rt }) => behaviour(Rt),
  });
}

export const caches: FormGroup = defineGroup({
  mnemonics: "dc ic sys",
  encodings: ["11010101 00001011 0111"],
  forms: () => [
    maintenance("dc zva", 4, zeroBlock),
    maintenance("ic ivau", 5),
    maintenance("dc cvac", 10),
    maintenance("dc cvau", 11),
    maintenance("dc cvap", 12, probe),
    maintenance("dc cvadp", 13, probe),
    maintenance("dc civac", 14),
  ],
});
