import { type Expression, integers, lanewise, max, maxNum, min, minNum, mul, scale, z } from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  list,
  modes,
  type Operands,
} from "@bfsim/registry";

/** What the forms of one mnemonic share. */
interface Family {
  readonly mnemonic: string;
  readonly feature: string;
  /** The `r`-th result. `m` is the number of the register of `Zm` that goes with it. */
  value(operands: Operands, r: number, m: number): Expression;
}

/** In `sources`, an operand with no suffix is a list. */
function form({ mnemonic, feature, value }: Family, count: 2 | 4, sources: string, bits: string): Instruction {
  const isList = (name: string): boolean => !sources.includes(`<${name}>.h`);
  return defineInstruction({
    syntax: `${mnemonic} <Zd>, ${sources}`,
    encoding: `11000001 001 ${bits}`,
    operands: Object.fromEntries(["Zd", "Zn", "Zm"].filter(isList).map((name) => [name, list(count, "h")])),
    requires: { features: ["sme2", feature], mode: modes.streaming },
    bind: (operands, cpu) =>
      lanewise(
        cpu,
        Array.from({ length: count }, (_, r) => ({
          to: z(operands.Zd + r, "h"),
          value: value(operands, r, operands.Zm + (isList("Zm") ? r : 0)),
        })),
      ),
  });
}

function destructive(mnemonic: string, opc: string, U: 0 | 1, operation: typeof max): Forms {
  const scales = operation === scale;
  const family: Family = {
    mnemonic,
    feature: scales ? "sve-bfscale" : "sve-b16b16",
    value: ({ Zd }, r, m) => operation(z(Zd + r, "h"), scales ? integers(m) : z(m, "h")),
  };
  return [
    form(family, 2, "<Zd>, <Zm>.h", `0 Zm:4 101000 ${opc} Zd:4 ${U}`),
    form(family, 4, "<Zd>, <Zm>.h", `0 Zm:4 101010 ${opc} Zd:3 0 ${U}`),
    form(family, 2, "<Zd>, <Zm>", `Zm:4 0 101100 ${opc} Zd:4 ${U}`),
    form(family, 4, "<Zd>, <Zm>", `Zm:3 00 101110 ${opc} Zd:3 0 ${U}`),
  ];
}

const bfmul: Family = {
  mnemonic: "bfmul",
  feature: "sve-bfscale",
  value: ({ Zn }, r, m) => mul(z(Zn + r, "h"), z(m, "h")),
};

const bfclamp: Family = {
  mnemonic: "bfclamp",
  feature: "sve-b16b16",
  value: ({ Zd, Zn }, r, m) => minNum(maxNum(z(Zn, "h"), z(Zd + r, "h")), z(m, "h")),
};

export const intoLists: FormGroup = defineGroup({
  mnemonics: "bfclamp bfmax bfmaxnm bfmin bfminnm bfmul bfscale",
  encodings: ["11000001 001xxxxx 1"],
  forms: () => [
    destructive("bfmax", "01000", 0, max),
    destructive("bfmin", "01000", 1, min),
    destructive("bfmaxnm", "01001", 0, maxNum),
    destructive("bfminnm", "01001", 1, minNum),
    destructive("bfscale", "01100", 0, scale),
    form(bfmul, 2, "<Zn>, <Zm>.h", "Zm:4 0 111010 Zn:4 0 Zd:4 0"),
    form(bfmul, 4, "<Zn>, <Zm>.h", "Zm:4 1 111010 Zn:3 00 Zd:3 00"),
    form(bfmul, 2, "<Zn>, <Zm>", "Zm:4 0 111001 Zn:4 0 Zd:4 0"),
    form(bfmul, 4, "<Zn>, <Zm>", "Zm:3 01 111001 Zn:3 00 Zd:3 00"),
    form(bfclamp, 2, "<Zn>.h, <Zm>.h", "Zm:5 110000 Zn:5 Zd:4 0"),
    form(bfclamp, 4, "<Zn>.h, <Zm>.h", "Zm:5 110010 Zn:5 Zd:3 00"),
  ],
});
