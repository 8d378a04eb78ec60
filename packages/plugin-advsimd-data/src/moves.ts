import {
  type Alias,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  modes,
  type Step,
  unmetRequirement,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { arrangementOfSize, countOf, LETTERS, SIZES } from "./arrangements.js";
import { gather } from "./gather.js";
import { requires } from "./requirements.js";

/** The five bits whose lowest one gives the size, and whose others are an index. */
function sizeAndIndex(size: number): string {
  return `index:${4 - size} 1${"0".repeat(size)}`;
}

function alsoMov(syntax: string): { syntax: string; aliases: Alias[] } {
  return { syntax, aliases: [{ syntax: syntax.replace(/^\w+/, "mov") }] };
}

function insert(cpu: Cpu, register: number, size: number, index: number, from: number): Step {
  const start = cpu.writeZ(register);
  return gather(cpu, register, size, 16 >> size, (lane) => (lane === index ? from : start + (lane << size)));
}

function toGeneral(size: number, signed: boolean, general: "W" | "X"): Instruction {
  const syntax = `${signed ? "smov" : "umov"} <${general}d>, <Vn>.${LETTERS[size]}[<index>]`;
  return defineInstruction({
    ...(signed || size < 2 ? { syntax } : alsoMov(syntax)),
    encoding: `0 ${general === "X" ? 1 : 0} 0 01110000 ${sizeAndIndex(size)} 0 01 ${signed ? 0 : 1} 1 1 Rn:5 Rd:5`,
    requires: { features: [], mode: modes.any },
    bind({ Rd, Rn, index }, cpu) {
      // Streaming mode allows element 0 alone.
      const fault = index > 0 && unmetRequirement(requires, cpu);
      if (fault) throw fault;
      const { words } = cpu;
      const from = cpu.readZ(Rn) + (index << size);
      const to = cpu.writeX(Rd);
      const spare = 32 - Math.min(8 << size, 32);
      const lowMask = signed ? -1 : (-1 >>> spare) | 0;
      const highMask = general === "X" ? -1 : 0;
      return () => {
        const low = ((words[from >> 2] << (spare - 8 * (from & 3))) >> spare) & lowMask;
        words[to] = low;
        words[to + 1] = size === 3 ? words[(from >> 2) + 1] : (low >> 31) & highMask;
      };
    },
  });
}

function formsOf(size: number): Forms {
  const letter = LETTERS[size];
  const general = size === 3 ? "X" : "W";
  const operands = { T: arrangementOfSize(size) };
  const repeat = (cpu: Cpu, register: number, count: number, from: number): Step =>
    gather(cpu, register, size, count, () => from);
  return [
    defineInstruction({
      syntax: `dup <Vd>.<T>, <Vn>.${letter}[<index>]`,
      encoding: `0 Q:1 0 01110000 ${sizeAndIndex(size)} 0 0000 1 Rn:5 Rd:5`,
      operands,
      requires,
      bind: ({ Rd, Rn, T, index }, cpu) => repeat(cpu, Rd, countOf(2 * size + T), cpu.readZ(Rn) + (index << size)),
    }),
    defineInstruction({
      ...alsoMov(`dup <${letter.toUpperCase()}d>, <Vn>.${letter}[<index>]`),
      encoding: `01 0 11110000 ${sizeAndIndex(size)} 0 0000 1 Rn:5 Rd:5`,
      requires,
      bind: ({ Rd, Rn, index }, cpu) => repeat(cpu, Rd, 1, cpu.readZ(Rn) + (index << size)),
    }),
    defineInstruction({
      syntax: `dup <Vd>.<T>, <${general}n>`,
      encoding: `0 Q:1 0 01110000 ${"x".repeat(4 - size)} 1${"0".repeat(size)} 0 0001 1 Rn:5 Rd:5`,
      operands,
      requires,
      bind: ({ Rd, Rn, T }, cpu) => repeat(cpu, Rd, countOf(2 * size + T), 4 * cpu.readX(Rn)),
    }),
    defineInstruction({
      ...alsoMov(`ins <Vd>.${letter}[<index>], <${general}n>`),
      encoding: `01 0 01110000 ${sizeAndIndex(size)} 0 0011 1 Rn:5 Rd:5`,
      requires,
      bind: ({ Rd, Rn, index }, cpu) => insert(cpu, Rd, size, index, 4 * cpu.readX(Rn)),
    }),
    defineInstruction({
      ...alsoMov(`ins <Vd>.${letter}[<index>], <Vn>.${letter}[<from>]`),
      encoding: `01 1 01110000 ${sizeAndIndex(size)} 0 from:${4 - size} ${"x".repeat(size)} 1 Rn:5 Rd:5`,
      requires,
      bind: ({ Rd, Rn, index, from }, cpu) => insert(cpu, Rd, size, index, cpu.readZ(Rn) + (from << size)),
    }),
    toGeneral(size, false, general),
    size < 2 ? toGeneral(size, true, "W") : [],
    size < 3 ? toGeneral(size, true, "X") : [],
  ];
}

export const moves: FormGroup = defineGroup({
  mnemonics: "dup ins mov smov umov",
  encodings: ["01x01110 000xxxxx 0xxxx1", "0x0x1110 000xxxxx 00xxx1"],
  forms: () => SIZES.map(formsOf),
});
