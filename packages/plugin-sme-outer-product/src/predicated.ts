import {
  active,
  all,
  any,
  type Bits,
  constant,
  type Expression,
  lanewise,
  negate,
  perRow,
  select,
  tile,
  z,
} from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { sizeBit, type TileShape, tileShapes } from "./tile-shape.js";

function outerProduct(mnemonic: string, S: 0 | 1, shape: TileShape): Instruction {
  const { size, split } = shape;
  // An inactive half of a pair counts as +0. A lone inactive factor leaves its lane alone anyway.
  const orZero = (when: Bits, value: Expression): Expression =>
    size === "s" ? select(when, value, constant("bf16", 0)) : value;
  return defineInstruction({
    syntax: `${mnemonic} <ZAda>.${size}, <Pn>/m, <Pm>/m, <Zn>.h, <Zm>.h`,
    encoding: `10000001 10 ${sizeBit(shape)} Zm:5 Pm:3 Pn:3 Zn:5 ${S} ${shape.tileBits}`,
    requires: shape.requires("sme"),
    bind: ({ ZAda, Pn, Pm, Zn, Zm }, cpu) => {
      const to = tile(ZAda, size);
      const rows = split(active(Pn, "h")).map(perRow);
      const columns = split(active(Pm, "h"));
      const ofRow = split(z(Zn, "h")).map((n, half) => orZero(rows[half], S ? negate(perRow(n)) : perRow(n)));
      const ofColumn = split(z(Zm, "h")).map((m, half) => orZero(columns[half], m));
      const when = any(...rows.map((row, half) => all(row, columns[half])));
      return lanewise(cpu, { to, value: shape.accumulate(to, ...ofRow, ...ofColumn), when });
    },
  });
}

export const predicated: FormGroup = defineGroup({
  mnemonics: "bfmopa bfmops",
  encodings: ["10000001 10"],
  forms: () => tileShapes.map((shape) => [outerProduct("bfmopa", 0, shape), outerProduct("bfmops", 1, shape)]),
});
