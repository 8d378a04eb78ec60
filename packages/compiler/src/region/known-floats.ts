import type { Range } from "@bfsim/simd";
import type { VectorPart } from "../lowering/lowering.js";
import type { RegisterSet } from "../traits.js";

interface Checked extends VectorPart {
  readonly range: Range;
}

/** What the floating-point instructions of a block have checked so far, which later ones need not check again. */
export class KnownFloats {
  /** Whether FPSR's inexact flag is set. */
  isInexact = false;
  #checked: readonly Checked[] = [];

  copy(): KnownFloats {
    const copy = new KnownFloats();
    copy.isInexact = this.isInexact;
    copy.#checked = this.#checked;
    return copy;
  }

  isWithin({ register, start, laneBits }: VectorPart, { least, greatest }: Range): boolean {
    return this.#checked.some(
      (known) =>
        known.register === register &&
        known.start === start &&
        known.laneBits === laneBits &&
        known.range.least >= least &&
        known.range.greatest <= greatest,
    );
  }

  add(part: VectorPart, range: Range): void {
    this.#checked = [...this.#checked, { ...part, range }];
  }

  forget(written: RegisterSet): void {
    if (this.#checked.length === 0) return;
    this.#checked = this.#checked.filter(({ register }) => ((written >> BigInt(32 + register)) & 1n) === 0n);
  }
}
