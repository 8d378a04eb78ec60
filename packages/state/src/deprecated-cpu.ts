import type { Backing } from "./backing.js";

/** The members of `Cpu` that only a processor needs. They stay for programs that were written against them. */
export abstract class DeprecatedCpuMembers {
  /** @internal */
  abstract readonly backing: Backing;

  /** @deprecated The `Interruption` bits that have been set since the processor last cleared them. */
  get interruption(): number {
    return this.backing.interruption;
  }

  set interruption(bits: number) {
    this.backing.interruption = bits;
  }

  /** @deprecated Counts the moves of this state to another buffer. */
  get moves(): number {
    return this.backing.moves;
  }

  set moves(count: number) {
    this.backing.moves = count;
  }

  /** @deprecated The index in `words` of the low half of the PC. An instruction's own address is `site.address`. */
  get pcIndex(): number {
    return this.backing.pcIndex;
  }
}
