import type { Block } from "./region/graph.js";

const FIRST_REVIEW = 8;
/** Compiling an instruction takes about as long as a quarter of a slice runs, and optimising it longer still. */
const INSTRUCTIONS_A_SLICE = 4;
/** Inlining an instruction's arithmetic saves a third of its time, and costs as much as running this many slices. */
const SLICES_AN_INLINING = 2;
const MOST_INLININGS = 64;
/** Leaving a region this often costs about as much as making it again. Each slice that ends in it forgives some. */
const [MOST_FLOAT_MISSES, MISSES_FORGIVEN_A_SLICE] = [32, 4];

/** How a region is to be made. */
export interface Plan {
  explore(): Block[];
  /** Whether it holds the code of the instructions that are worth inlining. */
  readonly inlinesMore?: boolean;
  /** After how many slices it is first considered for growing. */
  readonly firstReview?: number;
}

const sizeOf = (blocks: readonly Block[]): number => blocks.reduce((sum, { vertices }) => sum + vertices.length, 0);

/** Decides when a region has run for long enough to repay being made again, larger or with more inlined. */
export class Review {
  readonly #size: number;
  /** The slices with many dispatches that have ended in the region, and the count at which it is next looked at. */
  #slices = 0;
  #due: number;
  #slicesUntilInlining = Number.POSITIVE_INFINITY;
  #floatMisses = 0;

  constructor({ inlinesMore, firstReview = FIRST_REVIEW }: Plan, blocks: readonly Block[]) {
    this.#size = sizeOf(blocks);
    this.#due = firstReview;
    const count = blocks.flatMap(({ vertices }) => vertices).filter(({ traits }) => traits.isWorthInlining).length;
    if (!inlinesMore && count > 0 && count <= MOST_INLININGS)
      this.#slicesUntilInlining = FIRST_REVIEW + count * SLICES_AN_INLINING;
  }

  /** Counts a floating-point instruction that has left the region, and gives whether too many have. */
  countFloatMiss(): boolean {
    return ++this.#floatMisses >= MOST_FLOAT_MISSES;
  }

  /** Counts a slice, or a part of one, that has ended in the region. `explore` finds the region with its neighbours. */
  count(slices: number, hadManyDispatches: boolean, explore: () => Block[]): Plan | undefined {
    this.#floatMisses = Math.max(this.#floatMisses - MISSES_FORGIVEN_A_SLICE * slices, 0);
    this.#slicesUntilInlining -= slices;
    if (this.#slicesUntilInlining <= 0) {
      this.#slicesUntilInlining = Number.POSITIVE_INFINITY;
      return { explore, inlinesMore: true, firstReview: this.#due };
    }
    if (!hadManyDispatches) return undefined;
    this.#slices += slices;
    if (this.#slices < this.#due) return undefined;
    const blocks = explore();
    const cost = sizeOf(blocks) / INSTRUCTIONS_A_SLICE;
    this.#due = Math.max(2 * this.#slices, cost);
    const repays = sizeOf(blocks) > this.#size && this.#slices >= cost;
    return repays ? { explore: () => blocks, firstReview: 4 * this.#slices } : undefined;
  }
}
