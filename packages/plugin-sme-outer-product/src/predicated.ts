import {
  add,
  and,
  bytesOf,
  countOnes,
  type Expression,
  isFloat,
  not,
  or,
  p,
  perRow,
  select,
  set,
  sub,
  tile,
  xor,
  z,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import {
  accumulate,
  factorsOf,
  floatProducts,
  integerProducts,
  isTwoWayInteger,
  letterOf,
  needing,
  negatedToSubtract,
  type Product,
  subtractBitsOf,
  tileBits,
  waysOf,
} from "./products.js";

function outerProduct(product: Product, S: number): Instruction {
  const { prefix, n, m, bit24, bit21 } = product;
  const isInteger = !isFloat(n);
  const sources = `<Zn>.${letterOf(n)}, <Zm>.${letterOf(m)}`;
  const top = `10 ${Number(isInteger)} 0000 ${bit24} 1 ${bytesOf(product.tile) >> 3} ${bit21}`;
  // An inactive factor of a dot product counts as +0. A lone inactive factor leaves its lane alone anyway.
  const orZero = (isActive: Expression, factor: Expression): Expression =>
    waysOf(product) > 1 ? select(isActive, factor, 0) : factor;
  return defineInstruction({
    syntax: `${prefix}mop${"as"[S]} <ZAda>.${letterOf(product.tile)}, <Pn>/m, <Pm>/m, ${sources}`,
    encoding: `${top} Zm:5 Pm:3 Pn:3 Zn:5 ${S} ${tileBits(product)}`,
    requires: needing(product.feature ?? (isTwoWayInteger(product) ? "sme2" : "sme")),
    behaviour({ ZAda, Pn, Pm, Zn, Zm }, context) {
      const to = tile(context, ZAda, product.tile);
      const rows = factorsOf(product, p(Pn, n)).map(perRow);
      const columns = factorsOf(product, p(Pm, m));
      const ofRow = factorsOf(product, z(Zn, n)).map((each, way) =>
        orZero(rows[way], negatedToSubtract(perRow(each), S)),
      );
      const ofColumn = factorsOf(product, z(Zm, m)).map((each, way) => orZero(columns[way], each));
      const [first, ...others] = rows.map((row, way) => and(row, columns[way]));
      // Adding zero changes no integer, but it can change a NaN, a subnormal or the sign of a zero.
      return set(to, accumulate(to, ofRow, ofColumn, S), { when: isInteger ? undefined : or(first, ...others) });
    },
  });
}

/** Counts the bits in which the row's word and the column's agree. */
function bitwiseProduct(S: number): Instruction {
  return defineInstruction({
    syntax: `bmop${"as"[S]} <ZAda>.s, <Pn>/m, <Pm>/m, <Zn>.s, <Zm>.s`,
    encoding: `10000000 100 Zm:5 Pm:3 Pn:3 Zn:5 ${S} 10 ZAda:2`,
    requires: needing("sme2"),
    behaviour({ ZAda, Pn, Pm, Zn, Zm }, context) {
      const to = tile(context, ZAda, "u32");
      const agreeing = countOnes(not(xor(perRow(z(Zn, "u32")), z(Zm, "u32"))));
      return set(to, (S ? sub : add)(to, agreeing), { when: and(perRow(p(Pn, "u32")), p(Pm, "u32")) });
    },
  });
}

function formsOf(product: Product): Forms {
  return subtractBitsOf(product).map((S) => outerProduct(product, S));
}

export const floatPredicated: FormGroup = defineGroup({
  mnemonics: "bfmopa bfmops fmopa fmops",
  encodings: ["10000000 101", "10000000 1x0", "10000001 10"],
  forms: () => floatProducts().map(formsOf),
});

export const integerPredicated: FormGroup = defineGroup({
  mnemonics: "bmopa bmops smopa smops sumopa sumops umopa umops usmopa usmops",
  encodings: ["10000000 100", "1010000x 1"],
  forms: () => [integerProducts().map(formsOf), [0, 1].map(bitwiseProduct)],
});
