import { type Bits, dotAdd, type Expression, even, type Lanes, mulAdd, odd } from "@bfsim/lanes";
import { modes, type Requirements } from "@bfsim/registry";

/** How a tile's element size shapes an outer product. */
export interface TileShape {
  readonly size: "h" | "s";
  /** The low four bits of the encoding. */
  readonly tileBits: string;
  /** The lanes of a source that go with one element of the tile: itself, or each half of a pair. */
  split<View extends Lanes | Bits>(view: View): View[];
  accumulate(addend: Expression, ...factors: Expression[]): Expression;
  requires(feature: string): Requirements;
}

export const tileShapes: readonly TileShape[] = [
  {
    size: "h",
    tileBits: "100 ZAda:1",
    split: (view) => [view],
    accumulate: mulAdd,
    requires: (feature) => ({
      features: feature === "sme" ? ["sme-b16b16"] : [feature, "sme-b16b16"],
      mode: modes.streamingWithZa,
    }),
  },
  {
    size: "s",
    tileBits: "00 ZAda:2",
    split: (view) => [even(view), odd(view)],
    accumulate: dotAdd,
    requires: (feature) => ({ features: [feature], mode: modes.streamingWithZa }),
  },
];

/** Bit 21 of every encoding. */
export function sizeBit({ size }: TileShape): string {
  return size === "h" ? "1" : "0";
}
