// Reversing bits and bytes, counting bits, and the absolute value.

import {
  abs,
  and,
  countLeadingSignBits,
  countLeadingZeros,
  countOnes,
  type Expression,
  or,
  reinterpret,
  reverseBits,
  reverseBytes,
  rotateRight,
  set,
  shiftLeft,
  shiftRight,
  signed,
  x,
} from "@bfsim/behaviour";
import { type Declaration, defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { needing, requires } from "./requirements.js";
import { W, type Width, widths, X } from "./width.js";

function form(
  { R, sf, type }: Width,
  mnemonic: string,
  opcode: string,
  operation: (n: Expression) => Expression,
  rest: Partial<Pick<Declaration, "aliases" | "requires">> = {},
): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <${R}d>, <${R}n>`,
    encoding: `${sf} 1 0 11010110 00000 00 ${opcode} Rn:5 Rd:5`,
    requires,
    ...rest,
    behaviour: ({ Rd, Rn }) => set(x(Rd, type), operation(x(Rn, type))),
  });
}

const EVEN_BYTES = 0x00ff_00ff_00ff_00ffn;

function swapBytePairs(n: Expression): Expression {
  return or(shiftLeft(and(n, EVEN_BYTES), 8), and(shiftRight(n, 8), EVEN_BYTES));
}

export const oneSource: FormGroup = defineGroup({
  mnemonics: "abs cls clz cnt ctz rbit rev rev16 rev32 rev64",
  encodings: ["x1011010 11000000 00"],
  forms: () => [
    form(W, "rev", "0010", reverseBytes),
    form(X, "rev32", "0010", (n) => rotateRight(reverseBytes(n), 32)),
    form(X, "rev", "0011", reverseBytes, { aliases: [{ syntax: "rev64 <Xd>, <Xn>", printed: false }] }),
    widths.map((width) => [
      form(width, "rbit", "0000", reverseBits),
      form(width, "rev16", "0001", swapBytePairs),
      form(width, "clz", "0100", countLeadingZeros),
      form(width, "cls", "0101", countLeadingSignBits),
      form(width, "ctz", "0110", (n) => countLeadingZeros(reverseBits(n)), { requires: needing("cssc") }),
      form(width, "cnt", "0111", countOnes, { requires: needing("cssc") }),
      form(width, "abs", "1000", (n) => abs(reinterpret(signed(n.type), n)), { requires: needing("cssc") }),
    ]),
  ],
});
