import {
  active,
  add,
  all,
  type Expression,
  indexed,
  lanewise,
  mulAdd,
  perRow,
  sub,
  tile,
  zaVectors,
} from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  modes,
  type Operands,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { GROUPS, type Group } from "./groups.js";
import { type Binary, type Fused, mulSub, singles } from "./operations.js";

function outerProduct(mnemonic: string, S: string, operation: Fused): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <ZAda>.s, <Pn>/m, <Pm>/m, <Zn>.s, <Zm>.s`,
    encoding: `10000000 100 Zm:5 Pm:3 Pn:3 Zn:5 ${S} 00 ZAda:2`,
    requires: { features: ["sme"], mode: modes.streamingWithZa },
    bind: ({ ZAda, Pn, Pm, Zn, Zm }, cpu) =>
      lanewise(cpu, {
        to: tile(ZAda, "s"),
        value: operation(tile(ZAda, "s"), perRow(singles(Zn)), singles(Zm)),
        when: all(perRow(active(Pn, "s")), active(Pm, "s")),
      }),
  });
}

const requires = { features: ["sme2"], mode: modes.streamingWithZa };

function vectorGroupForms({ count, four, list, field }: Group): Forms {
  const za = `za.s[<Wv>, <offs>(, vgx${count})]`;
  const accumulate =
    (value: (sum: Expression, member: number, operands: Operands) => Expression) =>
    (operands: Operands, cpu: Cpu): Step =>
      lanewise(
        cpu,
        zaVectors("s", operands.Wv, operands.offs, count).map((to, member) => ({
          to,
          value: value(to, member, operands),
        })),
      );

  const sum = (mnemonic: string, S: string, operation: Binary): Instruction =>
    defineInstruction({
      syntax: `${mnemonic} ${za}, <Zm>`,
      encoding: `11000001 1010000 ${four} 0 Wv:2 111 ${field("Zm")} 00 ${S} offs:3`,
      operands: { Zm: list },
      requires,
      bind: accumulate((old, r, { Zm }) => operation(old, singles(Zm + r))),
    });

  const products = (mnemonic: string, S: string, operation: Fused): Forms => [
    defineInstruction({
      syntax: `${mnemonic} ${za}, <Zn>, <Zm>.s`,
      encoding: `11000001 001 ${four} Zm:4 0 Wv:2 110 Zn:5 0 ${S} offs:3`,
      operands: { Zn: list },
      requires,
      bind: accumulate((old, r, { Zn, Zm }) => operation(old, singles(Zn + r), singles(Zm))),
    }),
    defineInstruction({
      syntax: `${mnemonic} ${za}, <Zn>, <Zm>`,
      encoding: `11000001 101 ${field("Zm")} ${four} 0 Wv:2 110 ${field("Zn")} 00 ${S} offs:3`,
      operands: { Zn: list, Zm: list },
      requires,
      bind: accumulate((old, r, { Zn, Zm }) => operation(old, singles(Zn + r), singles(Zm + r))),
    }),
    defineInstruction({
      syntax: `${mnemonic} ${za}, <Zn>, <Zm>.s[<index>]`,
      encoding: `11000001 0101 Zm:4 ${four} Wv:2 0 index:2 ${field("Zn")} 0 ${S} 0 offs:3`,
      operands: { Zn: list },
      requires,
      bind: accumulate((old, r, { Zn, Zm, index }) => operation(old, singles(Zn + r), indexed(singles(Zm), index))),
    }),
  ];

  return [sum("fadd", "0", add), sum("fsub", "1", sub), products("fmla", "0", mulAdd), products("fmls", "1", mulSub)];
}

export const intoZa: FormGroup = defineGroup({
  mnemonics: "fadd fmla fmls fmopa fmops fsub",
  encodings: ["10000000 100", "11000001 0101xxxx xxx0", "11000001 x01xxxxx 0xx11"],
  forms: () => [outerProduct("fmopa", "0", mulAdd), outerProduct("fmops", "1", mulSub), GROUPS.map(vectorGroupForms)],
});
