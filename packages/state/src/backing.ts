import { type Arena, arenaFor } from "./arena.js";
import { type Layout, Slot } from "./layout.js";
import type { Observer } from "./observer.js";

/** What a processor needs of a state, and an instruction does not. */
export interface RunControl {
  /** The `Interruption` bits that have been set since the processor last cleared them. */
  interruption: number;
  /** Counts the moves of the state to another buffer, each of which outdates every bound instruction. */
  readonly moves: number;
  /** The index in `cpu.words` of the low half of the PC. */
  readonly pcIndex: number;
  /** Set by each read of FPCR or FPMR, which tells what a bound instruction depends on. */
  hasReadControls: boolean;
  /** Takes the halves of an address. */
  setPc(low: number, high: number): void;
}

/** @internal Where a state lies, and what its CPU, its memory and its processor share. */
export class Backing implements RunControl {
  layout: Layout;
  arena: Arena;
  /** The byte address of the registers in the arena. */
  base: number;
  /** Whether ZA may hold anything but zeros. It is most of a state, and many cases never touch it. */
  isZaUsed = false;
  interruption = 0;
  moves = 0;
  hasReadControls = false;
  observer: Observer | undefined;

  constructor(layout: Layout) {
    this.layout = layout;
    this.arena = arenaFor(layout.size);
    this.base = this.arena.allocate(layout.size);
  }

  get pcIndex(): number {
    return this.slot(Slot.pc);
  }

  setPc(low: number, high: number): void {
    const { words } = this.arena;
    const pc = (this.base >> 2) + 2 * Slot.pc;
    words[pc] = low;
    words[pc + 1] = high;
  }

  /** The byte address past the last register that may not be zero. */
  get usedEnd(): number {
    return this.base + (this.isZaUsed ? this.layout.scratch : this.layout.za);
  }

  /** The index in the arena's words of a `Slot`. */
  slot(slot: number): number {
    return (this.base >> 2) + 2 * slot;
  }
}
