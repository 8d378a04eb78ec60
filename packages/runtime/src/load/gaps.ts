import type { Segment, Unrelocated } from "@bfsim/linker";

/** The bytes whose relocations could not be done. They are left unmapped, so that they matter only if reached. */
export class Gaps {
  readonly #gaps: readonly Unrelocated[];

  constructor(unrelocated: readonly Unrelocated[]) {
    this.#gaps = unrelocated.filter(({ size }) => size > 0).sort((a, b) => Number(a.address - b.address));
  }

  at(address: bigint | undefined): Unrelocated | undefined {
    if (address === undefined) return undefined;
    return this.#gaps.find((gap) => gap.address <= address && address < gap.address + BigInt(gap.size));
  }

  cutFrom(segments: readonly Segment[]): Segment[] {
    return segments.flatMap((segment) => {
      const { address, size, contents } = segment;
      const within = this.#gaps.filter((gap) => gap.address >= address && gap.address < address + BigInt(size));
      let start = 0;
      return [...within, { address: address + BigInt(size), size: 0 }].flatMap((gap) => {
        const [from, to] = [start, Number(gap.address - address)];
        start = Math.max(start, to + gap.size);
        return to > from
          ? [{ ...segment, address: address + BigInt(from), size: to - from, contents: contents.subarray(from, to) }]
          : [];
      });
    });
  }
}
