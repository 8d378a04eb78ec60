import type { FaultKind } from "@bfsim/state";
import type { Branch, Expression, Helper, Place, Statement } from "../nodes.js";
import { bytesOf, isInteger } from "../types.js";
import { reinterpret } from "./bits.js";
import { asExpression, expectScalar, expectType, type Operand } from "./constants.js";
import { changed } from "./registers.js";

export interface SetOptions {
  /** Where this is false, a lane keeps its value and raises no flag. */
  readonly when?: Expression;
  /** How many lanes to write, in place of the destination's own number. */
  readonly count?: number;
  /** Zeroes a Z register from this byte up, in place of the destination's own rule. */
  readonly clearFrom?: number;
}

/**
 * Writes a register. An instruction reads all its sources before it writes anything, and of two writes to one lane the
 * later wins. The value has the destination's type, or is an integer of the same size.
 */
export function set(destination: Place, source: Operand, { when, count, clearFrom }: SetOptions = {}): Statement {
  let to = destination;
  let value = asExpression(to.type, source);
  if (to.kind !== "register" && to.kind !== "lanes") throw new Error("only a register, or lanes of one, can be set");
  if (value.type !== to.type) {
    if (!isInteger(to.type) || !isInteger(value.type) || bytesOf(to.type) !== bytesOf(value.type)) {
      throw new Error(`cannot put ${value.type} in ${to.type} lanes`);
    }
    value = reinterpret(to.type, value);
  }
  expectType("`when`", when, "bool");
  if (to.kind === "register") {
    expectScalar("the value of a general register", value);
    expectScalar("its `when`", when);
  } else if (to.type === "bool" && to.file !== "p") throw new Error("single bits of a Z register can only be read");
  else if (count !== undefined || clearFrom !== undefined) {
    to = changed(to, { count: count ?? to.count, clearFrom: clearFrom ?? to.clearFrom });
  }
  return { kind: "assignment", to, value, when };
}

function branch(role: Branch["role"], address: Operand, when?: Expression): Statement {
  const target = asExpression("u64", address);
  expectType("a branch's target", target, "u64");
  expectType("a branch's condition", when, "bool");
  expectScalar("a branch's target", target);
  expectScalar("a branch's condition", when);
  return { kind: "branch", role, target, when };
}

/** Continues at an address, if `when` holds. */
export function jump(target: Operand, when?: Expression): Statement {
  return branch("jump", target, when);
}

/** A jump that is expected to come back to the next instruction. It does not set X30. */
export function call(target: Operand): Statement {
  return branch("call", target);
}

/** A jump that is expected to end the latest call. */
export function returnTo(target: Operand): Statement {
  return branch("return", target);
}

export interface FaultOptions {
  /** A scalar. Without it, the instruction always faults. */
  readonly when?: Expression;
  /** The address that is at fault. */
  readonly address?: Expression;
}

/** Stops the instruction, which then has changed nothing. It comes before the accesses of later statements. */
export function fault(kind: FaultKind, reason: string, { when, address }: FaultOptions = {}): Statement {
  expectType("a fault's condition", when, "bool");
  expectScalar("a fault's condition", when);
  return { kind: "raise", fault: kind, reason, address, when };
}

/**
 * Calls a function for what is rare and intricate, such as a system call or a change of mode. `run` gets the `Cpu` and
 * the scalars of `reads`, and returns the values of `writes`. If it throws a `Fault`, it must have changed nothing.
 * For example, `helper({ reads: [x(1)], writes: [x(0)], run: (cpu, value) => [value + 1n] })`. It is never compiled.
 */
export function helper(declaration: Partial<Pick<Helper, "reads" | "writes">> & Pick<Helper, "run">): Statement {
  const { reads = [], writes = [], run } = declaration;
  for (const read of reads) expectScalar("what a helper reads", read);
  return { kind: "helper", reads, writes, run };
}
