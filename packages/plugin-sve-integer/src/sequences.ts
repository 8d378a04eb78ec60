import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  immediate,
  type OperandKind,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { elementWriter } from "./elements.js";
import { GENERAL_WIDTHS, scalarOfT, T } from "./operands.js";
import { sve } from "./requirements.js";

const signed = immediate({ signed: true });

/** Gives a function that reads the low or the high half of a register, or else of an immediate. */
function halvesOf(cpu: Cpu, register: number | undefined, value: number): (half: number) => number {
  if (register === undefined) return (half) => (half ? value >> 31 : value);
  const { words } = cpu;
  const at = cpu.readX(register);
  return (half) => words[at + half];
}

/** The start and the step are each a register of the kind given, or with none an immediate. */
function index(T: OperandKind, startKind?: string, stepKind?: string): Instruction {
  const [startText, startField] = startKind ? [`<${startKind}n>`, "Rn"] : ["#<start>", "start"];
  const [stepText, stepField] = stepKind ? [`<${stepKind}m>`, "Rm"] : ["#<step>", "step"];
  return defineInstruction({
    syntax: `index <Zd>.<T>, ${startText}, ${stepText}`,
    encoding: `00000100 T:2 1 ${stepField}:5 0100 ${stepKind ? 1 : 0} ${startKind ? 1 : 0} ${startField}:5 Zd:5`,
    operands: { T, start: signed, step: signed },
    requires: sve,
    bind({ Zd, T, Rn, Rm, start, step }, cpu) {
      const [first, increment] = [halvesOf(cpu, Rn, start), halvesOf(cpu, Rm, step)];
      const { vectorBytes } = cpu;
      const write = elementWriter(cpu, T);
      const to = cpu.writeZ(Zd);
      return () => {
        const stepLow = increment(0);
        const stepHigh = increment(1);
        for (let at = 0, low = first(0), high = first(1); at < vectorBytes; at += 1 << T) {
          write(to + at, low, high);
          low = (low + stepLow) | 0;
          high = (high + stepHigh + (low >>> 0 < stepLow >>> 0 ? 1 : 0)) | 0;
        }
      };
    },
  });
}

function insert(cpu: Cpu, Zdn: number, size: number, from: number): Step {
  const { bytes, words, vectorBytes } = cpu;
  const write = elementWriter(cpu, size);
  const [source, to] = [cpu.readZ(Zdn), cpu.writeZ(Zdn)];
  return () => {
    const low = words[from >> 2];
    const high = words[(from >> 2) + 1];
    bytes.copyWithin(to + (1 << size), source, source + vectorBytes - (1 << size));
    write(to, low, high);
  };
}

const insrShape = { requires: sve, prefixable: { destination: "Zdn" } };

const insrGeneral = GENERAL_WIDTHS.map(({ R, T }) =>
  defineInstruction({
    ...insrShape,
    syntax: `insr <Zdn>.<T>, <${R}m>`,
    encoding: "00000101 T:2 100100 001110 Rm:5 Zdn:5",
    operands: { T },
    bind: ({ Zdn, T, Rm }, cpu) => insert(cpu, Zdn, T, 4 * cpu.readX(Rm)),
  }),
);

const insrScalar = defineInstruction({
  ...insrShape,
  syntax: "insr <Zdn>.<T>, <Vn>",
  encoding: "00000101 T:2 110100 001110 Vn:5 Zdn:5",
  operands: { T, Vn: scalarOfT },
  bind: ({ Zdn, T, Vn }, cpu) => insert(cpu, Zdn, T, cpu.readZ(Vn)),
});

export const sequences: FormGroup = defineGroup({
  mnemonics: "index insr",
  encodings: ["00000100 xx1xxxxx 0100", "00000101 xx1x0100 001110"],
  forms: () => [
    index(T),
    GENERAL_WIDTHS.map(({ R, T }) => [index(T, R), index(T, undefined, R), index(T, R, R)]),
    insrGeneral,
    insrScalar,
  ],
});
