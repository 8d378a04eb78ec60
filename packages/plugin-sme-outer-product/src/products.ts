// The combinations of types that outer products come in, whatever the shape of the instruction.
import {
  bytesOf,
  constant,
  deinterleave,
  dotAdd,
  type Expression,
  isFloat,
  type Lanes,
  mulAdd,
  negate,
  sub,
  type Type,
} from "@bfsim/behaviour";
import { modes, type Requirements } from "@bfsim/registry";

export interface Product {
  /** What its mnemonics start with. */
  readonly prefix: string;
  readonly tile: Type;
  /** The type of `Zn`, which gives the rows' factors, and of `Zm`, which gives the columns'. */
  readonly n: Type;
  readonly m: Type;
  /** Bits 24 and 21 of every encoding. */
  readonly bit24: number;
  readonly bit21: number;
  /** The feature that brings these types to ZA, if they need one. */
  readonly feature?: string;
}

function floating(tile: Type, n: Type, bit24: number, bit21: number, feature?: string): Product {
  return { prefix: n === "bf16" ? "bf" : "f", tile, n, m: n, bit24, bit21, feature };
}

export function floatProducts(): Product[] {
  return [
    floating("bf16", "bf16", 1, 1, "sme-b16b16"),
    floating("f32", "bf16", 1, 0),
    floating("f16", "f16", 1, 0, "sme-f16f16"),
    floating("f32", "f16", 1, 1),
    floating("f32", "f32", 0, 0),
    floating("f64", "f64", 0, 0, "sme-f64f64"),
    floating("f16", "fp8", 0, 1, "sme-f8f16"),
    floating("f32", "fp8", 0, 1, "sme-f8f32"),
  ];
}

export function integerProducts(): Product[] {
  const fourWay = ["s", "su", "us", "u"].flatMap((prefix, signs): Product[] => {
    const [bit24, bit21] = [signs >> 1, signs & 1];
    const [n, m] = [bit24 ? "u" : "i", bit21 ? "u" : "i"] as const;
    const sum = prefix === "u" ? "u" : "i";
    return [
      { prefix, tile: `${sum}32`, n: `${n}8`, m: `${m}8`, bit24, bit21 },
      { prefix, tile: `${sum}64`, n: `${n}16`, m: `${m}16`, bit24, bit21, feature: "sme-i16i64" },
    ];
  });
  return [
    ...fourWay,
    { prefix: "s", tile: "i32", n: "i16", m: "i16", bit24: 0, bit21: 0 },
    { prefix: "u", tile: "u32", n: "u16", m: "u16", bit24: 1, bit21: 0 },
  ];
}

/** How many products are added to each element of the tile. */
export function waysOf({ tile, n }: Product): number {
  return bytesOf(tile) / bytesOf(n);
}

export function isTwoWayInteger(product: Product): boolean {
  return !isFloat(product.tile) && waysOf(product) === 2;
}

/** The values of bit 4, which is set to subtract. FP8 products can only be added. */
export function subtractBitsOf({ n }: Product): number[] {
  return n === "fp8" ? [0] : [0, 1];
}

export function letterOf(type: Type): string {
  return "bhsd"[Math.log2(bytesOf(type))];
}

/** The low four bits of the encoding. */
export function tileBits(product: Product, beforeDoublewordTile = 0): string {
  const bytes = bytesOf(product.tile);
  if (bytes === 4) return `${Number(isTwoWayInteger(product))} 0 ZAda:2`;
  return bytes === 2 ? "100 ZAda:1" : `${beforeDoublewordTile} ZAda:3`;
}

export function needing(...features: (string | undefined)[]): Requirements {
  return { features: features.filter((feature) => feature !== undefined), mode: modes.streamingWithZa };
}

/** A source as one view for each of the factors that go with an element of the tile. */
export function factorsOf(product: Product, source: Lanes): Lanes[] {
  return waysOf(product) === 1 ? [source] : deinterleave(source, waysOf(product));
}

/** A floating-point instruction subtracts by negating a row's factors. An integer's negation might not fit its type. */
export function negatedToSubtract(factor: Expression, S: number): Expression {
  return S && isFloat(factor.type) ? negate(factor) : factor;
}

/** The new value of an element. The row's factors have been through `negatedToSubtract`. */
export function accumulate(addend: Expression, ofRow: Expression[], ofColumn: Expression[], S = 0): Expression {
  if (S && !isFloat(addend.type)) return sub(addend, dotAdd(constant(addend.type, 0), ofRow, ofColumn));
  return ofRow.length === 1 ? mulAdd(addend, ofRow[0], ofColumn[0]) : dotAdd(addend, ofRow, ofColumn);
}
