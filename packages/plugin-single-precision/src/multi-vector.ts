import { type Expression, lanewise, max, maxNum, min, minNum, mul } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Forms, modes, type Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { GROUPS, type Group } from "./groups.js";
import { type Binary, clamp, singles } from "./operations.js";
import { sme2 } from "./requirements.js";

function toList(cpu: Cpu, first: number, count: number, value: (member: number) => Expression): Step {
  return lanewise(
    cpu,
    Array.from({ length: count }, (_, member) => ({ to: singles(first + member), value: value(member) })),
  );
}

function formsOf({ count, four, list, field }: Group): Forms {
  const extremum = (mnemonic: string, numeric: string, minimum: string, operation: Binary): Forms => [
    defineInstruction({
      syntax: `${mnemonic} <Zdn>, <Zdn>, <Zm>.s`,
      encoding: `11000001 10 10 Zm:4 1010 ${four} 001 00 ${numeric} ${field("Zdn")} ${minimum}`,
      operands: { Zdn: list },
      requires: sme2,
      bind: ({ Zdn, Zm }, cpu) => toList(cpu, Zdn, count, (r) => operation(singles(Zdn + r), singles(Zm))),
    }),
    defineInstruction({
      syntax: `${mnemonic} <Zdn>, <Zdn>, <Zm>`,
      encoding: `11000001 10 1 ${field("Zm")} 0 1011 ${four} 001 00 ${numeric} ${field("Zdn")} ${minimum}`,
      operands: { Zdn: list, Zm: list },
      requires: sme2,
      bind: ({ Zdn, Zm }, cpu) => toList(cpu, Zdn, count, (r) => operation(singles(Zdn + r), singles(Zm + r))),
    }),
  ];
  const sme2p2 = { features: ["sme2p2"], mode: modes.streaming };
  return [
    extremum("fmax", "0", "0", max),
    extremum("fmin", "0", "1", min),
    extremum("fmaxnm", "1", "0", maxNum),
    extremum("fminnm", "1", "1", minNum),
    defineInstruction({
      syntax: "fclamp <Zd>, <Zn>.s, <Zm>.s",
      encoding: `11000001 10 1 Zm:5 1100 ${four} 0 Zn:5 ${field("Zd")} 0`,
      operands: { Zd: list },
      requires: sme2,
      bind: ({ Zd, Zn, Zm }, cpu) => toList(cpu, Zd, count, (r) => clamp(singles(Zd + r), singles(Zn), singles(Zm))),
    }),
    defineInstruction({
      syntax: "fmul <Zd>, <Zn>, <Zm>.s",
      encoding: `11000001 10 1 Zm:4 ${four} 111010 ${field("Zn")} 0 ${field("Zd")} 0`,
      operands: { Zd: list, Zn: list },
      requires: sme2p2,
      bind: ({ Zd, Zn, Zm }, cpu) => toList(cpu, Zd, count, (r) => mul(singles(Zn + r), singles(Zm))),
    }),
    defineInstruction({
      syntax: "fmul <Zd>, <Zn>, <Zm>",
      encoding: `11000001 10 1 ${field("Zm")} ${four} 111001 ${field("Zn")} 0 ${field("Zd")} 0`,
      operands: { Zd: list, Zn: list, Zm: list },
      requires: sme2p2,
      bind: ({ Zd, Zn, Zm }, cpu) => toList(cpu, Zd, count, (r) => mul(singles(Zn + r), singles(Zm + r))),
    }),
  ];
}

export const multiVector: FormGroup = defineGroup({
  mnemonics: "fclamp fmax fmaxnm fmin fminnm fmul",
  encodings: ["11000001 101xxxxx 1"],
  forms: () => GROUPS.map(formsOf),
});
