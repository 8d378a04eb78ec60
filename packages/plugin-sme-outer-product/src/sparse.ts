import {
  and,
  bytesOf,
  constant,
  type Expression,
  isFloat,
  or,
  perRow,
  pick,
  select,
  set,
  tile,
  z,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, list, register } from "@bfsim/registry";
import {
  accumulate,
  factorsOf,
  floatProducts,
  integerProducts,
  letterOf,
  needing,
  type Product,
  tileBits,
} from "./products.js";

/** The first candidate whose condition holds, or +0. */
function firstOf(conditions: readonly Expression[], candidates: readonly Expression[]): Expression {
  const zero = constant(candidates[0].type, 0);
  return candidates.reduceRight((rest, candidate, at) => select(conditions[at], candidate, rest), zero);
}

/** Takes the first offered candidate out of two, or the first two out of four. Eight count as two runs of four. */
function takeOffered(offered: readonly Expression[], candidates: readonly Expression[]): Expression[] {
  if (candidates.length > 4) {
    return [0, 4].flatMap((at) => takeOffered(offered.slice(at, at + 4), candidates.slice(at, at + 4)));
  }
  const first = firstOf(offered, candidates);
  if (candidates.length === 2) return [first];
  const offeredAfterAnother = offered.slice(1).map((bit, at) => and(bit, or(offered[0], ...offered.slice(1, at + 1))));
  return [first, firstOf(offeredAfterAnother, candidates.slice(1))];
}

/** Each column has a control bit for each of the row's values in both registers, and takes half of those values. */
function sparseProduct(product: Product): Instruction {
  const { prefix, n, m, bit24, bit21 } = product;
  return defineInstruction({
    syntax: `${prefix}tmopa <ZAda>.${letterOf(product.tile)}, <Zn>, <Zm>.${letterOf(m)}, <Zk>[<index>]`,
    encoding: `1000000 ${bit24} 01 ${bit21} Zm:5 ${Number(!isFloat(n))} 00 Zk:3 Zn:4 index:2 ${tileBits(product)}`,
    operands: { Zn: list(2, letterOf(n)), Zk: register("z", { numbers: [20, 21, 22, 23, 28, 29, 30, 31] }) },
    requires: needing("sme-tmop", product.feature),
    behaviour({ ZAda, Zn, Zm, Zk, index }, context) {
      const to = tile(context, ZAda, product.tile);
      const candidates = [Zn, Zn + 1].flatMap((number) => factorsOf(product, z(number, n))).map(perRow);
      const offered = candidates.map((_, at) =>
        pick(z(Zk, "bool"), (column) => (index * to.rows + column) * candidates.length + at),
      );
      return set(to, accumulate(to, takeOffered(offered, candidates), factorsOf(product, z(Zm, m))));
    },
  });
}

export const sparse: FormGroup = defineGroup({
  mnemonics: "bftmopa ftmopa stmopa sutmopa ustmopa utmopa",
  encodings: ["1000000x 01xxxxxx x00"],
  forms: () => [...floatProducts(), ...integerProducts()].filter((each) => bytesOf(each.tile) < 8).map(sparseProduct),
});
