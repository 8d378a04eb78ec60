import type { Expression } from "@bfsim/behaviour";
import type { Selection } from "@bfsim/behaviour/internal";

/** In a list of lanes, a place that nothing fills. */
export const NONE = -1;

interface Condition {
  readonly truths: Expression;
  readonly lanes: readonly number[];
  readonly wanted: boolean;
  /** An expression that is computed whether or not the condition holds. */
  readonly except?: Expression;
}

const identities = new WeakMap<Expression, number>();
let identityCount = 0;

function identityOf(expression: Expression): number {
  if (!identities.has(expression)) identities.set(expression, identityCount++);
  return identities.get(expression) as number;
}

/** The lanes of an expression that are wanted, in order, with the conditions under which each one may raise flags. */
export class LaneSet {
  readonly lanes: readonly number[];
  readonly conditions: readonly Condition[];

  constructor(lanes: readonly number[], conditions: readonly Condition[] = []) {
    this.lanes = lanes;
    this.conditions = conditions;
  }

  static range(first: number, count: number): LaneSet {
    const lanes = [];
    for (let at = 0; at < count; at++) lanes.push(first + at);
    return new LaneSet(lanes);
  }

  get length(): number {
    return this.lanes.length;
  }

  get key(): string {
    return this.conditions.reduce(
      (key, { truths, lanes, wanted }) => `${key};${identityOf(truths)}${wanted}${lanes}`,
      this.lanes.join(),
    );
  }

  /** The places that hold a lane. */
  get filled(): number[] {
    return this.lanes.flatMap((lane, place) => (lane === NONE ? [] : place));
  }

  /** The lanes at these places. */
  at(places: readonly number[]): LaneSet {
    const take = (lanes: readonly number[]): number[] => places.map((place) => lanes[place] ?? NONE);
    return new LaneSet(
      take(this.lanes),
      this.conditions.map((condition) => ({ ...condition, lanes: take(condition.lanes) })),
    );
  }

  /** In sets of at most `length` lanes. */
  split(length: number): LaneSet[] {
    if (this.length <= length) return [this];
    return Array.from({ length: Math.ceil(this.length / length) }, (_, part) =>
      this.at(LaneSet.range(part * length, Math.min(length, this.length - part * length)).lanes),
    );
  }

  /** The same places, holding other lanes. */
  map(to: (lane: number) => number): LaneSet {
    return new LaneSet(
      this.lanes.map((lane) => (lane === NONE ? NONE : to(lane))),
      this.conditions,
    );
  }

  under(truths: Expression | undefined, wanted = true, except?: Expression): LaneSet {
    if (!truths) return this;
    return new LaneSet(this.lanes, [...this.conditions, { truths, lanes: this.lanes, wanted, except }]);
  }

  /**
   * For each side of a selection. Where one side is an operand of the other, as in a sum of active lanes, it is the same
   * on both, or else a chain of such selections would be lowered for every combination of their conditions.
   */
  sidesOf({ operands: [condition, ifTrue, ifFalse] }: Selection): [LaneSet, LaneSet] {
    const isOperand = (side: Expression, of: Expression): boolean =>
      of.kind === "computation" && of.operands.includes(side);
    const shared = isOperand(ifFalse, ifTrue) ? ifFalse : isOperand(ifTrue, ifFalse) ? ifTrue : undefined;
    return [this.under(condition, true, shared), this.under(condition, false, shared)];
  }

  /** Without the conditions that do not matter to an expression. */
  for(expression: Expression): LaneSet {
    const { lanes, conditions } = this;
    if (conditions.length === 0) return this;
    if (expression.kind === "lanes" || expression.kind === "constant") return new LaneSet(lanes);
    return conditions.at(-1)?.except === expression ? new LaneSet(lanes, conditions.slice(0, -1)) : this;
  }
}
