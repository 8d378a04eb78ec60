import {
  type Alias,
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  fromFields,
  type Instruction,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { arrangementOfSize } from "./arrangements.js";
import { requires } from "./requirements.js";
import { vectorWriter } from "./v-register.js";

type Formula = (n: number, m: number, old: number) => number;

const operands = { T: arrangementOfSize(0) };

/** `sources` are the byte addresses of the formula's operands. */
function onWords(cpu: Cpu, register: number, Q: number, formula: Formula, sources: number[]): Step {
  const { words } = cpu;
  const [n, m = n, old = n] = sources.map((address) => address >> 2);
  const write = vectorWriter(cpu, register);
  const word = (at: number): number => formula(words[n + at], words[m + at], words[old + at]);
  return Q ? () => write(word(0), word(1), word(2), word(3)) : () => write(word(0), word(1), 0, 0);
}

function bitwise(mnemonic: string, U: number, opc: string, formula: Formula, aliases?: Alias[]): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.<T>, <Vn>.<T>, <Vm>.<T>`,
    encoding: `0 Q:1 ${U} 01110 ${opc} 1 Rm:5 00011 1 Rn:5 Rd:5`,
    operands,
    requires,
    aliases,
    bind({ Rd, Rn, Rm, T }, cpu) {
      // These give zero whatever the register held, so they are how it gets its first value.
      if (Rn === Rm && (mnemonic === "eor" || mnemonic === "bic"))
        return onWords(cpu, Rd, T, formula, [cpu.writeZ(Rd)]);
      const old = mnemonic === "bsl" ? cpu.readZ(Rd) : cpu.writeZ(Rd);
      return onWords(cpu, Rd, T, formula, [cpu.readZ(Rn), cpu.readZ(Rm), old]);
    },
  });
}

const mov: Alias = {
  syntax: "mov <Vd>.<T>, <Vn>.<T>",
  operands: { T: fromFields(["Q"], choice(["8b", "16b"], { "4h": 0, "2s": 0, "1d": 0, "8h": 1, "4s": 1, "2d": 1 })) },
  where: { Rm: "Rn" },
};

const not = defineInstruction({
  syntax: "not <Vd>.<T>, <Vn>.<T>",
  encoding: "0 Q:1 1 01110 00 10000 00101 10 Rn:5 Rd:5",
  operands,
  requires,
  aliases: [{ syntax: "mvn <Vd>.<T>, <Vn>.<T>" }],
  bind: ({ Rd, Rn, T }, cpu) => onWords(cpu, Rd, T, (n) => ~n, [cpu.readZ(Rn)]),
});

export const logic: FormGroup = defineGroup({
  mnemonics: "and bic bif bit bsl eor mov mvn not orn orr",
  encodings: ["0x101110 00100000 010110", "0xx01110 xx1xxxxx 000111"],
  forms: () => [
    bitwise("and", 0, "00", (n, m) => n & m),
    bitwise("bic", 0, "01", (n, m) => n & ~m),
    bitwise("orr", 0, "10", (n, m) => n | m, [mov]),
    bitwise("orn", 0, "11", (n, m) => n | ~m),
    bitwise("eor", 1, "00", (n, m) => n ^ m),
    bitwise("bsl", 1, "01", (n, m, old) => (n & old) | (m & ~old)),
    bitwise("bit", 1, "10", (n, m, old) => (n & m) | (old & ~m)),
    bitwise("bif", 1, "11", (n, m, old) => (old & m) | (n & ~m)),
    not,
  ],
});
