import {
  all,
  any,
  bitsOf,
  type Condition,
  constant,
  type Expression,
  lanewise,
  perRow,
  pick,
  select,
  tile,
  z,
} from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, list, register } from "@bfsim/registry";
import { sizeBit, tileShapes } from "./tile-shape.js";

/** The first candidate whose condition holds, or +0. */
function firstOf(conditions: readonly Condition[], candidates: readonly Expression[]): Expression {
  return candidates.reduceRight((rest, candidate, at) => select(conditions[at], candidate, rest), constant("bf16", 0));
}

/** Each column has a control bit for each of the row's values in both registers, and takes the first ones offered. */
export const sparse: FormGroup = defineGroup({
  mnemonics: "bftmopa",
  encodings: ["10000001 01xxxxxx 000"],
  forms: () =>
    tileShapes.map((shape) =>
      defineInstruction({
        syntax: `bftmopa <ZAda>.${shape.size}, <Zn>, <Zm>.h, <Zk>[<index>]`,
        encoding: `10000001 01 ${sizeBit(shape)} Zm:5 000 Zk:3 Zn:4 index:2 ${shape.tileBits}`,
        operands: { Zn: list(2, "h"), Zk: register("z", { numbers: [20, 21, 22, 23, 28, 29, 30, 31] }) },
        requires: shape.requires("sme-tmop"),
        bind: ({ ZAda, Zn, Zm, Zk, index }, cpu) => {
          const to = tile(ZAda, shape.size);
          const candidates = [Zn, Zn + 1].flatMap((n) => shape.split(z(n, "h"))).map(perRow);
          const offered = candidates.map((_, at) =>
            pick(bitsOf(Zk), (column) => index * cpu.streamingBytes + candidates.length * column + at),
          );
          const ofRow = [firstOf(offered, candidates)];
          if (shape.size === "s") {
            const offeredAfterAnother = offered.slice(1).map((bit, at) => all(bit, any(...offered.slice(0, at + 1))));
            ofRow.push(firstOf(offeredAfterAnother, candidates.slice(1)));
          }
          return lanewise(cpu, { to, value: shape.accumulate(to, ...ofRow, ...shape.split(z(Zm, "h"))) });
        },
      }),
    ),
});
