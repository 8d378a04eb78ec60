import type { Expression } from "@bfsim/behaviour";

/** In a list of lanes, a place that nothing fills. */
export const NONE = -1;

interface Condition {
  readonly truths: Expression;
  readonly lanes: readonly number[];
  readonly wanted: boolean;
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

  under(truths: Expression | undefined, wanted = true): LaneSet {
    return truths ? new LaneSet(this.lanes, [...this.conditions, { truths, lanes: this.lanes, wanted }]) : this;
  }
}
