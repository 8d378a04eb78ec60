import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  type OperandKind,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { merging } from "./arithmetic.js";
import { constant, elementWriter, numberReader, type Producer, predicated, unpredicated } from "./elements.js";
import { LETTERS, prefixableUnderPg, SIZES, sizes } from "./operands.js";
import { asr, asrd, combineWith, lsl, lsr, type Operation, reversed } from "./operations.js";
import { sve } from "./requirements.js";

/** The two pieces of a field of seven bits, whose highest one gives the size and whose rest give the amount. */
export const AMOUNT_FIELDS = [
  ["00", "01 amount:3"],
  ["00", "1 amount:4"],
  ["01", "amount:5"],
  ["1 amount:1", "amount:5"],
];

export function amountKind(operation: Operation, size: number): OperandKind {
  return operation === lsl ? immediate() : immediate({ scale: -1, bias: 8 << size });
}

function byImmediate(mnemonic: string, opc: string, operation: Operation, size: number): Instruction {
  const [high, low] = AMOUNT_FIELDS[size];
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.${LETTERS[size]}, <Zn>.${LETTERS[size]}, #<amount>`,
    encoding: `00000100 ${high} 1 ${low} 1001 ${opc} Zn:5 Zd:5`,
    operands: { amount: amountKind(operation, size) },
    requires: sve,
    bind: ({ Zd, Zn, amount }, cpu) =>
      unpredicated(cpu, Zd, combineWith(cpu, operation, size, Zn, constant(cpu, size, amount))),
  });
}

function mergingByImmediate(mnemonic: string, opc: string, operation: Operation, size: number): Instruction {
  const [high, low] = AMOUNT_FIELDS[size];
  return defineInstruction({
    syntax: `${mnemonic} <Zdn>.${LETTERS[size]}, <Pg>/m, <Zdn>.${LETTERS[size]}, #<amount>`,
    encoding: `00000100 ${high} 000 ${opc} 100 Pg:3 ${low} Zdn:5`,
    operands: { amount: amountKind(operation, size) },
    requires: sve,
    prefixable: prefixableUnderPg("Zdn", size),
    bind: ({ Zdn, Pg, amount }, cpu) =>
      predicated(cpu, Zdn, Pg, size, combineWith(cpu, operation, size, Zdn, constant(cpu, size, amount))),
  });
}

/** Gives each element the amount in the doubleword of Zm that overlaps it, or its width if that is less. */
function wideAmounts(cpu: Cpu, Zm: number, size: number): Producer {
  const { vectorBytes } = cpu;
  const from = cpu.readZ(Zm);
  const read = numberReader(cpu, 3, false);
  const write = elementWriter(cpu, size);
  return (to) => {
    for (let at = 0; at < vectorBytes; at += 1 << size) write(to + at, Math.min(read(from + (at & ~7)), 8 << size), 0);
  };
}

function byWideElements(mnemonic: string, opc: string, operation: Operation): Forms {
  const shape = { operands: { T: sizes(0, 2) }, requires: sve };
  return [
    defineInstruction({
      ...shape,
      syntax: `${mnemonic} <Zd>.<T>, <Zn>.<T>, <Zm>.d`,
      encoding: `00000100 T:2 1 Zm:5 1000 ${opc} Zn:5 Zd:5`,
      bind: ({ Zd, Zn, Zm, T }, cpu) =>
        unpredicated(cpu, Zd, combineWith(cpu, operation, T, Zn, wideAmounts(cpu, Zm, T))),
    }),
    defineInstruction({
      ...shape,
      syntax: `${mnemonic} <Zdn>.<T>, <Pg>/m, <Zdn>.<T>, <Zm>.d`,
      encoding: `00000100 T:2 0110 ${opc} 100 Pg:3 Zm:5 Zdn:5`,
      prefixable: prefixableUnderPg("Zdn"),
      bind: ({ Zdn, Pg, Zm, T }, cpu) =>
        predicated(cpu, Zdn, Pg, T, combineWith(cpu, operation, T, Zdn, wideAmounts(cpu, Zm, T))),
    }),
  ];
}

function shift(mnemonic: string, opc: string, operation: Operation): Forms {
  return [
    SIZES.map((size) => [
      byImmediate(mnemonic, opc, operation, size),
      mergingByImmediate(mnemonic, `0${opc}`, operation, size),
    ]),
    merging(mnemonic, `100 ${opc} 100`, operation),
    merging(`${mnemonic}r`, `101 ${opc} 100`, reversed(operation)),
    byWideElements(mnemonic, opc, operation),
  ];
}

export const shifts: FormGroup = defineGroup({
  mnemonics: "asr asrd asrr lsl lslr lsr lsrr",
  encodings: ["00000100 xxxxxxxx 100"],
  forms: () => [
    shift("asr", "00", asr),
    shift("lsr", "01", lsr),
    shift("lsl", "11", lsl),
    SIZES.map((size) => mergingByImmediate("asrd", "100", asrd, size)),
  ],
});
