import type { AcrossLanes, ByLane, Expression, Lanes } from "../nodes.js";
import { bytesOf, isInteger, isSigned, type Type } from "../types.js";
import { alike, type Operand } from "./constants.js";
import { changed } from "./registers.js";

/** Rearranged lanes of a register can still be written. Anything else is an expression. */
type Rearranged<Source extends Expression> = Source extends Lanes ? Lanes : Expression;

const identity = (lane: number): number => lane;
const onlyOperand = (): number => 0;

/** Lane i takes lane `from(i)` of the source. As a destination, lane i goes there. */
export function pick<Source extends Expression>(source: Source, from: ByLane<number>): Rearranged<Source>;
export function pick(source: Expression, from: ByLane<number>): Expression {
  if (!source.varies) return source;
  if (source.kind === "lanes") {
    const { element } = source;
    return changed(source, { element: (lane) => element(from(lane)) });
  }
  return {
    kind: "rearrangement",
    type: source.type,
    varies: true,
    operands: [source],
    source: onlyOperand,
    lane: from,
  };
}

/** One lane, as a scalar. Writing one lane of a register leaves the others alone. */
export function lane<Source extends Expression>(source: Source, index: number): Rearranged<Source>;
export function lane(source: Expression, index: number): Expression {
  const picked = pick(source, () => index);
  if (picked.kind === "lanes") return changed(picked, { varies: false, count: 1, clearFrom: undefined });
  // If the source varies, `pick` has made a node that nothing else has.
  return source.varies ? Object.assign(picked, { varies: false }) : source;
}

/** Lanes 0, 2, 4 and so on: the bottom of each pair. */
export function even<Source extends Expression>(source: Source): Rearranged<Source> {
  return pick(source, (lane) => 2 * lane);
}

/** Lanes 1, 3, 5 and so on: the top of each pair. */
export function odd<Source extends Expression>(source: Source): Rearranged<Source> {
  return pick(source, (lane) => 2 * lane + 1);
}

/** Splits a source into `ways` sources, of which the k-th has lanes k, k + ways, k + 2 × ways and so on. */
export function deinterleave<Source extends Expression>(source: Source, ways: number): Rearranged<Source>[] {
  return Array.from({ length: ways }, (_, way) => pick(source, (lane) => ways * lane + way));
}

/** The lanes from `first` on. */
export function startingAt<Source extends Expression>(source: Source, first: number): Rearranged<Source> {
  return pick(source, (lane) => first + lane);
}

/** Within each 128-bit segment, repeats its `index`-th lane, or its `index`-th run of `width` lanes. */
export function indexed<Source extends Expression>(source: Source, index: number, width = 1): Rearranged<Source> {
  const segment = 16 / bytesOf(source.type);
  return pick(source, (lane) => lane - (lane % segment) + index * width + (lane % width));
}

/**
 * Builds lanes from several sources. Lane i comes from source number `which(i)`: from its lane `from(i)`, or by default
 * its lane i. A source may be a number, such as 0.
 */
export function choose(
  sources: readonly Operand[],
  which: ByLane<number>,
  from: ByLane<number> = identity,
): Expression {
  const model = sources.find((source) => typeof source === "object") ?? 0;
  const operands = sources.map((source) => alike("choose", model, source)[1]);
  if (operands.length === 1) return from === identity ? operands[0] : pick(operands[0], from);
  return { kind: "rearrangement", type: operands[0].type, varies: true, operands, source: which, lane: from };
}

/** Lane 0 of each source, then lane 1 of each, and so on. Of scalars, this makes a vector. */
export function interleave(...sources: Operand[]): Expression {
  const ways = sources.length;
  return choose(
    sources,
    (lane) => lane % ways,
    (lane) => Math.floor(lane / ways),
  );
}

/** The first `count` lanes of each source, one source after another. */
export function concatenate(count: number, ...sources: Operand[]): Expression {
  return choose(
    sources,
    (lane) => Math.floor(lane / count),
    (lane) => lane % count,
  );
}

/**
 * Reads a table at an index that is known only when the instruction runs. The index is unsigned, and one of `count` or
 * more gives zero.
 */
export function lookUp(table: Expression, count: number, index: Expression): Expression {
  if (!isInteger(index.type) || isSigned(index.type)) throw new Error(`an index must be unsigned, not ${index.type}`);
  return { kind: "lookUp", type: table.type, varies: index.varies, operands: [table, index], count };
}

/**
 * The lanes that a function makes from arrays of the first `count` lanes of each operand. Lanes past those that it
 * gives are zero. This is for the rare instruction that nothing else can describe, since it is always interpreted.
 */
export function acrossLanes(
  type: Type,
  operands: readonly Expression[],
  count: number,
  compute: AcrossLanes["compute"],
): Expression {
  return { kind: "acrossLanes", type, varies: true, operands, count, compute };
}
