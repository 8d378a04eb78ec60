import {
  bytesOf,
  type Expression,
  greaterOrEqual,
  isFloat,
  type Lanes,
  perLane,
  perRow,
  rowNumber,
  select,
  set,
  tile,
  z,
} from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  list,
  register,
} from "@bfsim/registry";
import {
  accumulate,
  factorsOf,
  floatProducts,
  integerProducts,
  letterOf,
  needing,
  negatedToSubtract,
  type Product,
  subtractBitsOf,
  tileBits,
} from "./products.js";

/** Bits 31 to 15, in which the tiles of doublewords have a place of their own. */
function topBits({ tile: type, bit24, bit21 }: Product, M: number): string {
  const integer = Number(!isFloat(type));
  return bytesOf(type) === 8
    ? `10 ${integer} 0000 ${bit24} 11 ${bit21} ${M} Zm:3 0 0`
    : `1000000 ${bit24} 00 ${bit21} ${M} Zm:3 0 ${integer}`;
}

/**
 * N and M say whether `Zn` and `Zm` are lists of two. If so, the tile's right columns use the second register of `Zn`,
 * and its lower rows use the second register of `Zm`.
 */
function quarterTiles(product: Product, S: number, N: number, M: number): Instruction {
  const letter = letterOf(product.n);
  const sources = `<Zn>${N ? "" : `.${letter}`}, <Zm>${M ? "" : `.${letter}`}`;
  return defineInstruction({
    syntax: `${product.prefix}mop4${"as"[S]} <ZAda>.${letterOf(product.tile)}, ${sources}`,
    encoding: `${topBits(product, M)} 00000 ${N} Zn:3 0 ${S} ${tileBits(product, 1)}`,
    operands: {
      Zn: N ? list(2, letter) : register("z", { step: 2 }),
      Zm: M ? list(2, letter, { first: 16 }) : register("z", { first: 16, step: 2 }),
    },
    requires: needing("sme-mop4", product.feature),
    behaviour({ ZAda, Zn, Zm }, context) {
      const to = tile(context, ZAda, product.tile);
      const middle = to.rows / 2;
      const rowFactors = (number: number): Lanes[] => factorsOf(product, z(number, product.n)).map(perRow);
      const columnFactors = (number: number): Lanes[] => factorsOf(product, z(number, product.m));
      const isRight = perLane("bool", (column) => column >= middle);
      const isLower = greaterOrEqual(rowNumber(), middle);
      const ofRow = N ? eitherOf(isRight, rowFactors(Zn + 1), rowFactors(Zn)) : rowFactors(Zn);
      const ofColumn = M ? eitherOf(isLower, columnFactors(Zm + 1), columnFactors(Zm)) : columnFactors(Zm);
      const negated = ofRow.map((factor) => negatedToSubtract(factor, S));
      return set(to, accumulate(to, negated, ofColumn, S));
    },
  });
}

function eitherOf(condition: Expression, ifTrue: readonly Lanes[], ifFalse: readonly Lanes[]): Expression[] {
  return ifTrue.map((factor, way) => select(condition, factor, ifFalse[way]));
}

function formsOf(product: Product): Forms {
  return [0, 1].map((N) => [0, 1].map((M) => subtractBitsOf(product).map((S) => quarterTiles(product, S, N, M))));
}

export const floatQuarterTile: FormGroup = defineGroup({
  mnemonics: "bfmop4a bfmop4s fmop4a fmop4s",
  encodings: ["1000000x xxxxxxx0 000000"],
  forms: () => floatProducts().map(formsOf),
});

export const integerQuarterTile: FormGroup = defineGroup({
  mnemonics: "smop4a smop4s sumop4a sumop4s umop4a umop4s usmop4a usmop4s",
  encodings: ["10x0000x xxxxxxx0 x00000"],
  forms: () => integerProducts().map(formsOf),
});
