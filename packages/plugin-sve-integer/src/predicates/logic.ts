import { and, flagsOfTest, not, or, p, select, set, setFlags, xor } from "@bfsim/behaviour";
import { type Alias, defineGroup, defineInstruction, type FormGroup, type Forms, register } from "@bfsim/registry";
import { sve } from "../requirements.js";
import type { Binary } from "../shapes.js";
import { setTested } from "./tested.js";

/** With and without the `s` that sets the flags. */
function zeroing(mnemonic: string, [op, o2, o3]: string, logic: Binary, aliases = (_s: string): Alias[] => []): Forms {
  return ["", "s"].map((s, S) =>
    defineInstruction({
      syntax: `${mnemonic}${s} <Pd>.b, <Pg>/z, <Pn>.b, <Pm>.b`,
      encoding: `00100101 ${op} ${S} 00 Pm:4 01 Pg:4 ${o2} Pn:4 ${o3} Pd:4`,
      aliases: aliases(s),
      requires: sve,
      behaviour({ Pd, Pg, Pn, Pm }, context) {
        const result = logic(p(Pn, 1), p(Pm, 1));
        return S ? setTested({ Pd, Pg, T: 0 }, context, result) : set(p(Pd, 1), and(p(Pg, 1), result));
      },
    }),
  );
}

function copies(s: string): Alias[] {
  const copy = { syntax: `mov${s} <Pd>.b, <Pn>.b`, where: { Pm: "Pn", Pg: "Pn" } };
  return s ? [copy] : [copy, { ...copy, operands: { Pd: register("pn"), Pn: register("pn") }, printed: false }];
}

const zeroingMove = (s: string): Alias[] => [{ syntax: `mov${s} <Pd>.b, <Pg>/z, <Pn>.b`, where: { Pm: "Pn" } }];
const inversion = (s: string): Alias[] => [{ syntax: `not${s} <Pd>.b, <Pg>/z, <Pn>.b`, where: { Pm: "Pg" } }];

export const predicateLogic: FormGroup = defineGroup({
  mnemonics: "and ands bic bics eor eors mov movs nand nands nor nors not nots orn orns orr orrs ptest sel",
  encodings: ["00100101 01010000 11", "00100101 xx00xxxx 01"],
  forms: () => [
    zeroing("and", "000", and, zeroingMove),
    zeroing("bic", "001", (n, m) => and(n, not(m))),
    zeroing("eor", "010", xor, inversion),
    zeroing("orr", "100", or, copies),
    zeroing("orn", "101", (n, m) => or(n, not(m))),
    zeroing("nor", "110", (n, m) => not(or(n, m))),
    zeroing("nand", "111", (n, m) => not(and(n, m))),
    defineInstruction({
      syntax: "sel <Pd>.b, <Pg>, <Pn>.b, <Pm>.b",
      encoding: "00100101 0000 Pm:4 01 Pg:4 1 Pn:4 1 Pd:4",
      aliases: [{ syntax: "mov <Pd>.b, <Pg>/m, <Pn>.b", where: { Pm: "Pd" } }],
      requires: sve,
      behaviour: ({ Pd, Pg, Pn, Pm }) =>
        Pm === Pd ? set(p(Pd, 1), p(Pn, 1), { when: p(Pg, 1) }) : set(p(Pd, 1), select(p(Pg, 1), p(Pn, 1), p(Pm, 1))),
    }),
    defineInstruction({
      syntax: "ptest <Pg>, <Pn>.b",
      encoding: "00100101 01 010000 11 Pg:4 0 Pn:4 00000",
      requires: sve,
      behaviour: ({ Pg, Pn }, { vectorBytes }) => setFlags(flagsOfTest(p(Pg, 1), p(Pn, 1), vectorBytes)),
    }),
  ],
});
