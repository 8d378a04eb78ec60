import type { LaneFormat } from "@bfsim/state";
import type { FlagName } from "./flags.js";

/** A bit pattern, and what it stands for. */
export interface Value {
  readonly format: LaneFormat;
  readonly bits: number;
  /** Bits 63 to 32, in a format that has them. */
  readonly highBits?: number;
  /** The exact decimal, cut short with `…` if it is long, or `inf`, `nan` or `snan`, each with its sign. */
  readonly text: string;
}

export type RuleName =
  | "exact"
  | "nearest"
  | "tie-to-even"
  | "directed"
  | "round-to-odd"
  | "overflow"
  | "underflow"
  | "flush-input"
  | "flush-result"
  | "subnormal-input"
  | "zero-sign"
  | "infinity"
  | "invalid"
  | "nan"
  | "order"
  | "sign"
  | "controls"
  | "unknown";

export interface Rule {
  readonly name: RuleName;
  /** How it applies here, as a sentence. */
  readonly text: string;
}

/** The representable values on either side of an exact value. */
export interface Neighbours {
  readonly below: Value;
  readonly above: Value;
  /** Where the exact value lies, from 0 at `below` to 1 at `above`. Absent where one of them is not finite. */
  readonly position?: number;
}

/** One operation with at most one rounding. A dot product is several. */
export interface Calculation {
  readonly operation: string;
  /** The operation on its operands' values, such as `1 + 1.5 × 2`. */
  readonly formula: string;
  readonly operands: readonly Value[];
  /**
   * The value before rounding, in decimal. Endless digits are cut with `…`, and an extreme size is given as `m × 2^e`.
   */
  readonly exact?: string;
  /** Absent where the exact value is representable. */
  readonly neighbours?: Neighbours;
  readonly rules: readonly Rule[];
  readonly result: Value;
  readonly flags: readonly FlagName[];
}

/** Calculations in the order that they happen, and what they come to. */
export interface Explanation {
  readonly calculations: readonly Calculation[];
  readonly result: Value;
  readonly flags: readonly FlagName[];
}

/** A lane of `z3` or `za[12]`, counted in elements of its format, with the value that it had. */
export interface SourceLane extends Value {
  readonly register: string;
  readonly lane: number;
}

/** An instruction of a run. */
export interface Executed {
  /** The first instruction that the processor ran is step 1. */
  readonly step: number;
  readonly address: string;
  readonly word: string;
  readonly text: string;
}

/** A lane that an instruction computed. `result` and `flags` are derived anew, and `executed` is what the run got. */
export interface ComputedLane extends Explanation {
  readonly kind: "computed";
  readonly instruction: Executed;
  readonly executed: SourceLane;
  readonly sources: readonly SourceLane[];
  readonly fpcr: number;
}

/**
 * A lane with no arithmetic to explain. It is `inactive` if a predicate kept its value, `written` if something such as
 * a load wrote it, and `untouched` if nothing did.
 */
export interface UncomputedLane {
  readonly kind: "inactive" | "written" | "untouched";
  /** Absent where no instruction of the run concerned the lane. */
  readonly instruction?: Executed;
  readonly executed: SourceLane;
}

export type LaneExplanation = ComputedLane | UncomputedLane;
