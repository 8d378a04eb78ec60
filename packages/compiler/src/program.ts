// What the compiler needs of the processor.
import type { Statement } from "@bfsim/behaviour";

/** A mode is a configuration with its FPCR and FPMR. What holds whatever those two are has this number instead. */
export const ANY_MODE = 0;

/** Where compiled code can take over from the interpreter. */
export interface Entrance {
  /** The mode that its region is for, or `ANY_MODE`. */
  readonly mode: number;
  /** An entrance at the same instruction for another mode. */
  readonly other: Entrance | undefined;
  readonly slot: number;
  readonly number: number;
  /** The most instructions that run from here before the budget is checked again. */
  readonly need: number;
}

/** An instruction at one address, bound in one configuration. */
export interface BoundInstruction {
  readonly address: bigint;
  /** The halves of the address. */
  readonly low: number;
  readonly high: number;
  /** `ANY_MODE`, unless what it does depends on FPCR or FPMR. */
  readonly mode: number;
  /** Whether it constrains the next instruction, so that a region must not end between them. */
  readonly isPrefix: boolean;
  /** Where it has jumped to, as far as the interpreter has seen. */
  readonly targets: readonly BoundInstruction[];
  /** How often it has been interpreted. */
  readonly runs: number;
  /** Set once the word at its address may have changed. */
  readonly isStale: boolean;
  /** For the compiler: the latest that was made. */
  entrance: Entrance | undefined;
  /** For the compiler: set once an access from SP or X29 has turned out not to be to the stack. */
  isOffStack: boolean;
  /** For the compiler: set once quick floating-point code has given up often, here or nearby. */
  givesUpOften: boolean;
}

/** The code that has run under one configuration. */
export interface Code {
  /** The number of the present mode, which no other configuration has. */
  readonly mode: number;
  find(address: bigint): BoundInstruction | undefined;
  following(instruction: BoundInstruction): BoundInstruction | undefined;
  /** In the present mode. There are none if its step is opaque: written with `bind`, or sure to fault. */
  statementsOf(instruction: BoundInstruction): readonly Statement[] | undefined;
}

export function entranceOf(instruction: BoundInstruction, mode: number): Entrance | undefined {
  let { entrance } = instruction;
  while (entrance && entrance.mode !== ANY_MODE && entrance.mode !== mode) entrance = entrance.other;
  return entrance;
}

/** A chain of entrances without those that a test picks. */
export function without(entrance: Entrance | undefined, goes: (entrance: Entrance) => boolean): Entrance | undefined {
  const other = entrance && without(entrance.other, goes);
  if (!entrance || goes(entrance)) return other;
  const { mode, slot, number, need } = entrance;
  return { mode, other, slot, number, need };
}

/** The interpreter, as compiled code calls on it. A method that gives `false` has ended the run, and knows why. */
export interface Host {
  readonly code: Code;
  /** How many more instructions may run. */
  readonly remaining: number;
  /** Whether the interpreter must be given every floating-point instruction that quick code gives up on. */
  readonly showsUnusual: boolean;
  /** Counts instructions that compiled code has completed. */
  addSteps(count: number): void;
  /** Notes that compiled code has taken a branch. */
  noteBranch(): void;
  /**
   * Interprets from the PC, or from an instruction that compiled code gave up on, until it comes to an entrance or to
   * the address whose low half is `returnLow`.
   */
  interpret(returnLow: number, first?: BoundInstruction): boolean;
  /** Interprets one instruction. For a tile, `runRows` is given the way to run one row, and must see to them all. */
  interpretOne(instruction: BoundInstruction, runRows?: (runRow: (row: number) => void) => void): boolean;
  /** The addresses that an instruction would access now. */
  addressesOf(instruction: BoundInstruction): bigint[];
}
