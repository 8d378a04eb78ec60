import type { Case } from "@bfsim/cases";
import type { State } from "@bfsim/state";

/** A byte of a Z or P register, a ZA vector, FFR or ZT0 on which the two disagree. */
export interface DifferingByte {
  readonly register: string;
  readonly offset: number;
}

/** How QEMU and bfsim disagree on a case. */
export interface Disagreement {
  readonly testCase: Case;
  readonly text: string;
  readonly before: State;
  readonly ours: State;
  /** QEMU's vectors, FPSR and NZCV. Its other registers and its memory are copies of those in `ours`. */
  readonly theirs: State;
  readonly bytes: readonly DifferingByte[];
  /** A line for each other difference: a scalar register, memory, or that only one of the two runs the case. */
  readonly others: readonly string[];
  /** All of it for people. Only the first few lanes of a register are listed. */
  readonly lines: readonly string[];
  /** The state in which bfsim leaves another case. */
  rerun(testCase: Case): State;
}

/** Where QEMU departs from the manual, or chooses otherwise than bfsim. Such cases are listed, and never recorded. */
export interface Departure {
  /** Matches the text of the cases that it may spoil. */
  readonly text: RegExp;
  /** Whether this is the whole disagreement. It must check that bfsim's side of each difference is the manual's. */
  explains(disagreement: Disagreement): boolean;
  /** The first major version that is known to be free of it. */
  readonly mendedIn?: number;
  readonly reason: string;
}

/** Forms that need no recorded case, beyond those that data/opcodes.tsv.gz says QEMU lacks. */
export interface Unrecorded {
  /** Matches a syntax, followed by the features that it requires. */
  readonly form: RegExp;
  readonly reason: string;
}

/** What is known of QEMU for one family of instructions. */
export interface Exceptions {
  readonly departures: readonly Departure[];
  readonly unrecorded: readonly Unrecorded[];
}

/** The one line of a case that bfsim runs and QEMU does not. */
export const REFUSED = "this CPU refuses the instruction";

export function isRefusal({ others }: Disagreement): boolean {
  return others[0] === REFUSED;
}

/** Only bytes of vectors differ, and each passes the test. */
export function onlyBytes({ bytes, others }: Disagreement, test: (byte: DifferingByte) => boolean): boolean {
  return others.length === 0 && bytes.every(test);
}

/** No vector differs, and each other difference matches. */
export function onlyOthers({ bytes, others }: Disagreement, pattern: RegExp): boolean {
  return bytes.length === 0 && others.every((line) => pattern.test(line));
}

/** QEMU has left bytes of a Z register past its V register as they were, and bfsim has zeroed them. */
export function keepsPast128Bits(disagreement: Disagreement): boolean {
  const { text, before, ours, theirs } = disagreement;
  const [firstOperand = ""] = /(?<= )(\{.*?\}|\w+)/.exec(text) ?? [];
  const destinations = firstOperand.match(/(?<=\b[bhsdqv])\d+/g)?.map((number) => `z${number}`) ?? [];
  return onlyBytes(
    disagreement,
    ({ register, offset }) =>
      destinations.includes(register) &&
      offset >= 16 &&
      ours.bytes(register)[offset] === 0 &&
      theirs.bytes(register)[offset] === before.bytes(register)[offset],
  );
}

/** The bytes of an element, by the letter of its size. */
export function elementBytes(letter: string): number {
  return 1 << "bhsdq".indexOf(letter);
}
