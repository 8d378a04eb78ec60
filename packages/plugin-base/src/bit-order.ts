// Reversing bits and bytes, and counting leading bits.

import { type Alias, defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { requires, W, type Width, X } from "./width.js";

/** A half of the result, from the source's halves. */
type Half = (low: number, high: number) => number;

function oneSource(
  { R, sf }: Width,
  mnemonic: string,
  opcode: string,
  low: Half,
  high: Half = () => 0,
  aliases?: Alias[],
): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <${R}d>, <${R}n>`,
    encoding: `${sf} 1 0 11010110 00000 000 ${opcode} Rn:5 Rd:5`,
    requires,
    aliases,
    bind({ Rd, Rn }, cpu) {
      const { words } = cpu;
      const [n, d] = [cpu.readX(Rn), cpu.writeX(Rd)];
      return () => {
        const result = low(words[n], words[n + 1]);
        words[d + 1] = high(words[n], words[n + 1]);
        words[d] = result;
      };
    },
  });
}

/** Exchanges the bits under `mask` with those `distance` above them. */
function exchange(value: number, mask: number, distance: number): number {
  return ((value & mask) << distance) | ((value >>> distance) & mask);
}

function swapBytePairs(value: number): number {
  return exchange(value, 0x00ff_00ff, 8);
}

function reverseBytes(value: number): number {
  return exchange(swapBytePairs(value), 0xffff, 16);
}

function reverseBits(value: number): number {
  return reverseBytes(exchange(exchange(exchange(value, 0x5555_5555, 1), 0x3333_3333, 2), 0x0f0f_0f0f, 4));
}

function leadingZeros(low: number, high: number): number {
  return high === 0 ? 32 + Math.clz32(low) : Math.clz32(high);
}

function ofHigh(operate: (half: number) => number): Half {
  return (_, high) => operate(high);
}

export const bitOrder: FormGroup = defineGroup({
  mnemonics: "cls clz rbit rev rev16 rev32 rev64",
  encodings: ["x1011010 11000000 000"],
  forms: () => [
    oneSource(W, "rbit", "000", reverseBits),
    oneSource(X, "rbit", "000", ofHigh(reverseBits), reverseBits),
    oneSource(W, "rev16", "001", swapBytePairs),
    oneSource(X, "rev16", "001", swapBytePairs, ofHigh(swapBytePairs)),
    oneSource(W, "rev", "010", reverseBytes),
    oneSource(X, "rev32", "010", reverseBytes, ofHigh(reverseBytes)),
    oneSource(X, "rev", "011", ofHigh(reverseBytes), reverseBytes, [{ syntax: "rev64 <Xd>, <Xn>", printed: false }]),
    oneSource(W, "clz", "100", Math.clz32),
    oneSource(X, "clz", "100", leadingZeros),
    oneSource(W, "cls", "101", (low) => Math.clz32(low ^ (low >> 31)) - 1),
    oneSource(X, "cls", "101", (low, high) => leadingZeros(low ^ (high >> 31), high ^ (high >> 31)) - 1),
  ],
});
