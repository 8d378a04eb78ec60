// SVE2's fusions of a shift or a mask with a second operation, which compilers form from plain integer code.
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { constant, unpredicated } from "./elements.js";
import { LETTERS, SIZES } from "./operands.js";
import { add, asr, combineWith, lsl, lsr, type Operation } from "./operations.js";
import { sve2 } from "./requirements.js";
import { AMOUNT_FIELDS, amountKind } from "./shifts.js";

/** Keeps the bits of the first operand that a shift of the second has left empty. */
function insertion(shift: Operation, size: number, amount: number): Operation {
  const ones = (1n << BigInt(8 << size)) - 1n;
  const kept = ~(shift === lsl ? ones << BigInt(amount) : ones >> BigInt(amount));
  const keptWord = Number(BigInt.asIntN(32, kept));
  return { narrow: (a, b) => (a & keptWord) | b, wide: (a, b) => (a & kept) | b };
}

function shiftInto(mnemonic: string, opc: string, shift: Operation, accumulates: boolean): Forms {
  return SIZES.map((size) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>.${LETTERS[size]}, <Zn>.${LETTERS[size]}, #<amount>`,
      encoding: `01000101 ${AMOUNT_FIELDS[size].join(" 0 ")} ${opc} Zn:5 Zd:5`,
      operands: { amount: amountKind(shift, size) },
      requires: sve2,
      prefixable: accumulates ? { destination: "Zd" } : undefined,
      bind({ Zd, Zn, amount }, cpu) {
        const shifted = combineWith(cpu, shift, size, Zn, constant(cpu, size, amount));
        const operation = accumulates ? add : insertion(shift, size, amount);
        return unpredicated(cpu, Zd, combineWith(cpu, operation, size, Zd, shifted));
      },
    }),
  );
}

function ternary(
  mnemonic: string,
  opc: string,
  o2: number,
  of: (n: number, m: number, k: number) => number,
): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zdn>.d, <Zdn>.d, <Zm>.d, <Zk>.d`,
    encoding: `00000100 ${opc} 1 Zm:5 00111 ${o2} Zk:5 Zdn:5`,
    requires: sve2,
    prefixable: { destination: "Zdn" },
    bind({ Zdn, Zm, Zk }, cpu) {
      const { words, vectorBytes } = cpu;
      const [n, m, k] = [Zdn, Zm, Zk].map((number) => cpu.readZ(number) >> 2);
      const to = cpu.writeZ(Zdn) >> 2;
      return () => {
        for (let at = 0; at < vectorBytes >> 2; at++) words[to + at] = of(words[n + at], words[m + at], words[k + at]);
      };
    },
  });
}

function bitSelect(n: number, m: number, k: number): number {
  return (n & k) | (m & ~k);
}

export const accumulations: FormGroup = defineGroup({
  mnemonics: "bcax bsl bsl1n bsl2n eor3 nbsl sli sri ssra usra",
  encodings: ["00000100 xx1xxxxx 00111", "01000101 xx0xxxxx 111x0"],
  forms: () => [
    shiftInto("ssra", "111000", asr, true),
    shiftInto("usra", "111001", lsr, true),
    shiftInto("sri", "111100", lsr, false),
    shiftInto("sli", "111101", lsl, false),
    ternary("eor3", "00", 0, (n, m, k) => n ^ m ^ k),
    ternary("bcax", "01", 0, (n, m, k) => n ^ (m & ~k)),
    ternary("bsl", "00", 1, bitSelect),
    ternary("bsl1n", "01", 1, (n, m, k) => bitSelect(~n, m, k)),
    ternary("bsl2n", "10", 1, (n, m, k) => bitSelect(n, ~m, k)),
    ternary("nbsl", "11", 1, (n, m, k) => ~bitSelect(n, m, k)),
  ],
});
