import type { Environment } from "@bfsim/bfloat16";
import type { LaneFormat } from "@bfsim/state";
import type { Bits, Lanes } from "./views.js";

export interface Controls {
  /** FPCR, ready for the functions of `@bfsim/bfloat16`. The flags raised in it reach FPSR. */
  readonly environment: Required<Environment>;
  readonly fpmr: bigint;
  /** Results in ZA have only default NaNs and raise no flags, which the environment already sees to. */
  readonly inZa: boolean;
}

/** Arithmetic on one lane. */
export interface Operation {
  /** What traces and explanations call it. */
  readonly name: string;
  /** At most five. */
  readonly operands: readonly LaneFormat[];
  readonly result: LaneFormat;
  /** Gives the function from the operands' bit patterns to the result's. */
  compute(controls: Controls): (...bits: number[]) => number;
}

export interface Computation {
  readonly kind: "computation";
  readonly format: LaneFormat;
  readonly operation: Operation;
  readonly operands: readonly Expression[];
}

export interface Constant {
  readonly kind: "constant";
  readonly format: LaneFormat;
  readonly bits: number;
}

export interface Selection {
  readonly kind: "selection";
  readonly format: LaneFormat;
  readonly condition: Condition;
  readonly operands: readonly [Expression, Expression];
}

/** A value for each lane. */
export type Expression = Lanes | Constant | Computation | Selection;

/** A truth value for each lane. */
export type Condition =
  | Bits
  | { readonly kind: "all" | "any" | "not"; readonly conditions: readonly Condition[] }
  | { readonly kind: "fromLane" | "fromRow"; readonly first: number };

export interface Assignment {
  readonly to: Lanes;
  readonly value: Expression;
  /** Where this is false, a lane keeps its value and raises no flag. */
  readonly when?: Condition;
  /** How many lanes. By default, as many as `to` has in the current vector length. */
  readonly count?: number;
  /** Zeroes a Z register from this byte up, as writing a V register does. */
  readonly clearFrom?: number;
}

/** The function that builds expressions of an operation. */
export function defineOperation(operation: Operation): (...operands: Expression[]) => Expression {
  if (operation.operands.length > 5) throw new Error(`${operation.name} has more than five operands`);
  return (...operands) => {
    if (
      operands.length !== operation.operands.length ||
      operands.some(({ format }, at) => format !== operation.operands[at])
    ) {
      const given = operands.map(({ format }) => format).join(", ");
      throw new Error(`${operation.name} takes (${operation.operands.join(", ")}), not (${given})`);
    }
    return { kind: "computation", format: operation.result, operation, operands };
  };
}

export function constant(format: LaneFormat, bits: number): Expression {
  return { kind: "constant", format, bits };
}

/** Only the chosen side is computed, so the other raises no flags. */
export function select(condition: Condition, ifTrue: Expression, ifFalse: Expression): Expression {
  if (ifTrue.format !== ifFalse.format) throw new Error(`cannot select between ${ifTrue.format} and ${ifFalse.format}`);
  return { kind: "selection", format: ifTrue.format, condition, operands: [ifTrue, ifFalse] };
}

export function all(...conditions: Condition[]): Condition {
  return { kind: "all", conditions };
}

export function any(...conditions: Condition[]): Condition {
  return { kind: "any", conditions };
}

export function not(condition: Condition): Condition {
  return { kind: "not", conditions: [condition] };
}

export function fromLane(first: number): Condition {
  return { kind: "fromLane", first };
}

export function fromRow(first: number): Condition {
  return { kind: "fromRow", first };
}
