import type { FaultKind } from "@bfsim/state";
import type { Behaviour, Expression, Statement } from "../nodes.js";
import { bytesOf, type Size, type Type } from "../types.js";
import { greater } from "./comparisons.js";
import { asExpression, expectType, type Operand } from "./constants.js";
import { and } from "./logic.js";
import { fault } from "./statements.js";

/** The shape of a load or a store. */
export interface AccessOptions {
  /** The number of elements. By default, one. */
  readonly count?: number;
  /** The lanes in each element: 2, 3 or 4 for structures. By default, one. */
  readonly group?: number;
  /** Whether each element is active. An inactive one cannot fault, and loads as zero. */
  readonly when?: Expression;
  /** The lane that a fault names for each element. By default its own number if `when` has lanes, and otherwise none. */
  readonly laneOf?: (element: number) => number;
}

function checked(where: Operand, when: Expression | undefined): Expression {
  const address = asExpression("u64", where);
  expectType("an address", address, "u64");
  expectType("`when`", when, "bool");
  return address;
}

/**
 * Lanes from memory, in memory's order. With a scalar address the elements lie one after another. With an address for
 * each element, this is a gather.
 */
export function load(type: Type, address: Operand, options: AccessOptions = {}): Expression {
  const { count = 1, group = 1, when, laneOf } = options;
  return { kind: "load", type, varies: count * group > 1, address: checked(address, when), count, group, when, laneOf };
}

/** Puts lanes in memory, laid out as for `load`. Nothing is written unless every active element can be. */
export function store(address: Operand, value: Expression, options: AccessOptions = {}): Statement {
  if (value.type === "bool") throw new Error("a truth value cannot be stored: convert it to an integer");
  const { count = 1, group = 1, when, laneOf } = options;
  return { kind: "store", value, address: checked(address, when), count, group, when, laneOf };
}

/** Whether each element of this size, laid out as for `load`, can be read. It never faults. */
export function readable(element: Size, address: Expression): Expression {
  expectType("an address", address, "u64");
  return { kind: "readable", type: "bool", varies: true, operands: [address], elementBytes: bytesOf(element) };
}

const GRANULE = 16;

/**
 * A fault if an access of this size crosses a multiple of 16 bytes. With FEAT_LSE2, which every modelled CPU
 * has, that is all the alignment that atomic and ordered accesses need.
 */
export function requireWithinGranule(address: Expression, size: Size, kind: FaultKind = "alignment"): Behaviour {
  const bytes = bytesOf(size);
  const when = greater(and(address, GRANULE - 1), GRANULE - bytes);
  const reason = `an atomic or ordered access of ${bytes} bytes must not cross a multiple of ${GRANULE}`;
  return bytes > 1 && fault(kind, reason, { when, address });
}
