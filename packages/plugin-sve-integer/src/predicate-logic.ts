import { predicateMask } from "@bfsim/lanes";
import {
  type Alias,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  register,
} from "@bfsim/registry";
import { predicateCopier, predicateWords, tester } from "./predicate-results.js";
import { sve } from "./requirements.js";

/** Gives 32 bits of the result from those of Pn, Pm and the governing predicate. */
type Logic = (n: number, m: number, g: number) => number;

function form(syntax: string, [op, o2, o3]: string, S: number, logic: Logic, aliases: readonly Alias[]): Instruction {
  return defineInstruction({
    syntax,
    encoding: `00100101 ${op} ${S} 00 Pm:4 01 Pg:4 ${o2} Pn:4 ${o3} Pd:4`,
    aliases,
    requires: sve,
    bind({ Pd, Pg, Pn, Pm }, cpu) {
      const { words, scratch } = cpu;
      const mask = predicateMask(cpu, Pg, 1);
      const merges = logic === select && Pm === Pd;
      const n = cpu.readP(Pn) >> 2;
      const m = (merges ? cpu.writeP(Pm) : cpu.readP(Pm)) >> 2;
      const to = cpu.writeP(Pd);
      const count = predicateWords(cpu);
      const test = tester(cpu, mask);
      const copy = predicateCopier(cpu);
      return () => {
        for (let index = 0; index < count; index++)
          words[(scratch >> 2) + index] = logic(words[n + index], words[m + index], mask.word(index));
        if (S) test(scratch);
        copy(to, scratch);
      };
    },
  });
}

const select: Logic = (n, m, g) => (n & g) | (m & ~g);

/** With and without the `s` that sets the flags. */
function zeroing(mnemonic: string, opcode: string, logic: Logic, aliases = (_s: string): Alias[] => []): Forms {
  return ["", "s"].map((s, S) => form(`${mnemonic}${s} <Pd>.b, <Pg>/z, <Pn>.b, <Pm>.b`, opcode, S, logic, aliases(s)));
}

function copies(s: string): Alias[] {
  const copy = { syntax: `mov${s} <Pd>.b, <Pn>.b`, where: { Pm: "Pn", Pg: "Pn" } };
  return s ? [copy] : [copy, { ...copy, operands: { Pd: register("pn"), Pn: register("pn") }, printed: false }];
}

const ptest = defineInstruction({
  syntax: "ptest <Pg>, <Pn>.b",
  encoding: "00100101 01 010000 11 Pg:4 0 Pn:4 00000",
  requires: sve,
  bind({ Pg, Pn }, cpu) {
    const test = tester(cpu, predicateMask(cpu, Pg, 1));
    const n = cpu.readP(Pn);
    return () => test(n);
  },
});

const zeroingMove = (s: string): Alias[] => [{ syntax: `mov${s} <Pd>.b, <Pg>/z, <Pn>.b`, where: { Pm: "Pn" } }];
const not = (s: string): Alias[] => [{ syntax: `not${s} <Pd>.b, <Pg>/z, <Pn>.b`, where: { Pm: "Pg" } }];
const mergingMove: Alias = { syntax: "mov <Pd>.b, <Pg>/m, <Pn>.b", where: { Pm: "Pd" } };

export const predicateLogic: FormGroup = defineGroup({
  mnemonics: "and ands bic bics eor eors mov movs nand nands nor nors not nots orn orns orr orrs ptest sel",
  encodings: ["00100101 01010000 11", "00100101 xx00xxxx 01"],
  forms: () => [
    zeroing("and", "000", (n, m, g) => n & m & g, zeroingMove),
    zeroing("bic", "001", (n, m, g) => n & ~m & g),
    zeroing("eor", "010", (n, m, g) => (n ^ m) & g, not),
    form("sel <Pd>.b, <Pg>, <Pn>.b, <Pm>.b", "011", 0, select, [mergingMove]),
    zeroing("orr", "100", (n, m, g) => (n | m) & g, copies),
    zeroing("orn", "101", (n, m, g) => (n | ~m) & g),
    zeroing("nor", "110", (n, m, g) => ~(n | m) & g),
    zeroing("nand", "111", (n, m, g) => ~(n & m) & g),
    ptest,
  ],
});
