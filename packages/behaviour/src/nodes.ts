// What a description of behaviour is made of. The functions of language/ build these, and nothing changes them after.
import type { Environment } from "@bfsim/bfloat16";
import type { Cpu, FaultKind } from "@bfsim/state";
import type { Type, Value } from "./types.js";

/** What an operation of your own is told before it runs. */
export interface Controls {
  /** FPCR, ready for `@bfsim/bfloat16/softfloat`. The flags that are raised in it reach FPSR. */
  readonly environment: Required<Environment>;
  readonly fpmr: bigint;
  /** Results in ZA have only default NaNs and raise no flags, which the environment already sees to. */
  readonly inZa: boolean;
}

/** A function of one lane of each operand. */
export interface Operation {
  /** What traces and explanations call it. */
  readonly name: string;
  readonly operands: readonly Type[];
  readonly result: Type;
  /** An integer result is wrapped to its type afterwards, so it may be computed exactly. */
  // biome-ignore lint/suspicious/noExplicitAny: `operands` says which kind of `Value` each one is.
  compute(controls: Controls): (...values: any[]) => Value;
}

/** What tells a built-in operation from its siblings of the same name and types. */
export type Settings = Readonly<Record<string, number | string | boolean | undefined>>;

/** The compiler knows these by name. A plugin's own operation may have any name. */
export interface BuiltInOperation extends Operation {
  readonly settings: Settings;
}

interface Typed {
  readonly type: Type;
  /** Whether it can differ from lane to lane. If not, it is a scalar, and each lane has the same value. */
  readonly varies: boolean;
}

/** A function from a lane's number to something that is known before the instruction runs. */
export type ByLane<Result> = (lane: number) => Result;

export interface Constant extends Typed {
  readonly kind: "constant";
  readonly value: Value;
}

export interface LaneConstants extends Typed {
  readonly kind: "laneConstants";
  readonly valueAt: ByLane<Value>;
}

export interface RowNumber extends Typed {
  readonly kind: "rowNumber";
}

export type SpecialName = "nzcv" | "fpsr" | "tpidr_el0" | "tpidr2_el0" | "exclusiveAddress" | "exclusiveSize";

/** A general or special register, as `x` and `special` give it. It is a scalar expression that can also be written. */
export interface Register extends Typed {
  readonly kind: "register";
  readonly name: number | SpecialName;
  /** Whether it is read only for bits that stay in place, which observers are not told of. */
  readonly isKept?: boolean;
}

/**
 * Elements of a vector register, as `z`, `p` and `tile` give them. They are an expression that can also be written.
 */
export interface Lanes extends Typed {
  readonly kind: "lanes";
  readonly file: "z" | "p" | "za" | "zt0";
  /** Of the register, or in ZA of the first vector. */
  readonly number: number;
  /** In ZA, how many bytes further on a selector register puts it: a `u32`. */
  readonly displacement: Expression | undefined;
  /** Lanes of type `bool` are single bits, this far apart. Lanes of any other type are this long. */
  readonly elementBytes: number;
  readonly element: ByLane<number>;
  /** How many elements further on each row of a tile looks. */
  readonly rowStep: number;
  /** As a destination: its rows, its lanes (by default all that the register has), and the byte from which it clears. */
  readonly rows: number;
  readonly count: number | undefined;
  readonly clearFrom: number | undefined;
  /** As for a `Register`. */
  readonly isKept?: boolean;
}

/** The elements of a predicate-as-counter. */
export interface Counter extends Typed {
  readonly kind: "counter";
  readonly number: number;
  readonly elementBytes: number;
}

export interface Computation extends Typed {
  readonly kind: "computation";
  readonly operation: Operation;
  readonly operands: readonly Expression[];
}

/** Its operands are the condition and the two sides. */
export interface Selection extends Typed {
  readonly kind: "selection";
  readonly operands: readonly [Expression, Expression, Expression];
}

/** Lane i is lane `lane(i)` of operand `source(i)`. */
export interface Rearrangement extends Typed {
  readonly kind: "rearrangement";
  readonly operands: readonly Expression[];
  readonly source: ByLane<number>;
  readonly lane: ByLane<number>;
}

/** Its operands are a table of `count` lanes and an index. */
export interface LookUp extends Typed {
  readonly kind: "lookUp";
  readonly operands: readonly [Expression, Expression];
  readonly count: number;
}

/** True in the lanes below its operand, a scalar `u32`. */
export interface Leading extends Typed {
  readonly kind: "leading";
  readonly operands: readonly [Expression];
}

/** A scalar made of the first `count` lanes of its operand, by an integer operation or by a search of truth values. */
export interface Reduction extends Typed {
  readonly kind: "reduction";
  readonly by: Operation | "first" | "end" | "count";
  readonly operands: readonly [Expression];
  readonly count: number;
}

/** Lanes that a function makes from the first `count` lanes of each operand. */
export interface AcrossLanes extends Typed {
  readonly kind: "acrossLanes";
  readonly operands: readonly Expression[];
  readonly count: number;
  // biome-ignore lint/suspicious/noExplicitAny: the operands' types say which kind of `Value` each one holds.
  compute(...vectors: any[][]): readonly Value[];
}

/**
 * `count` elements in memory, each of `group` lanes. With a scalar address they lie one after another, and otherwise
 * each has its own. `when` has a lane for each element.
 */
export interface Access {
  readonly address: Expression;
  readonly count: number;
  readonly group: number;
  readonly when: Expression | undefined;
  /** Only for the words of a fault. */
  readonly laneOf?: ByLane<number>;
}

export interface Load extends Typed, Access {
  readonly kind: "load";
}

/** Whether each element, of `elementBytes`, could be loaded. */
export interface Readable extends Typed {
  readonly kind: "readable";
  readonly operands: readonly [address: Expression];
  readonly elementBytes: number;
}

/**
 * A value for each lane, which is computed when the instruction runs. Its `type` is that of a lane. Its `varies` is
 * false for a scalar, which has the same value in every lane. Its other members, and those of a `Statement`, are
 * bfsim's own and may change in any release, so make both only with the functions of this package.
 */
export type Expression =
  | Constant
  | LaneConstants
  | RowNumber
  | Register
  | Lanes
  | Counter
  | Computation
  | Selection
  | Rearrangement
  | LookUp
  | Leading
  | Reduction
  | AcrossLanes
  | Load
  | Readable;

/** What `set` can write: a `Register` or `Lanes`. */
export type Place = Register | Lanes;

export interface Assignment {
  readonly kind: "assignment";
  readonly to: Place;
  readonly value: Expression;
  readonly when: Expression | undefined;
}

export interface Store extends Access {
  readonly kind: "store";
  readonly value: Expression;
}

export interface Branch {
  readonly kind: "branch";
  readonly role: "jump" | "call" | "return";
  readonly target: Expression;
  readonly when: Expression | undefined;
}

export interface Raise {
  readonly kind: "raise";
  readonly fault: FaultKind;
  readonly reason: string;
  readonly address: Expression | undefined;
  readonly when: Expression | undefined;
}

export interface Helper {
  readonly kind: "helper";
  readonly reads: readonly Expression[];
  readonly writes: readonly Register[];
  // biome-ignore lint/suspicious/noExplicitAny: `reads` says which kind of `Value` each one is.
  run(cpu: Cpu, ...values: any[]): readonly bigint[] | undefined;
}

/** One effect of an instruction: a write, a store, a branch, a fault or a call of a helper. */
export type Statement = Assignment | Store | Branch | Raise | Helper;

/** One statement or several, nested as is convenient. `false` and `undefined` stand for none. */
export type Behaviour = Statement | false | undefined | readonly Behaviour[];

export function isBuiltIn(operation: Operation): operation is BuiltInOperation {
  return "settings" in operation;
}

/** The array has no spare room, since one is kept for each instruction that has run. */
export function statementsOf(behaviour: Behaviour): Statement[] {
  if (Array.isArray(behaviour)) return collect(behaviour, []).slice();
  return behaviour ? [asStatement(behaviour as Statement)] : [];
}

function collect(parts: readonly Behaviour[], statements: Statement[]): Statement[] {
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    if (Array.isArray(part)) collect(part, statements);
    else if (part) statements.push(asStatement(part as Statement));
  }
  return statements;
}

function asStatement(statement: Statement): Statement {
  if ("type" in statement || !statement.kind) throw new Error("`behaviour` must give statements, such as `set`");
  return statement;
}

const NOTHING: readonly Expression[] = [];

/** The expressions that a node reads directly. */
export function inputsOf(node: Expression | Statement): readonly Expression[] {
  switch (node.kind) {
    case "lanes":
      return node.displacement ? [node.displacement] : NOTHING;
    case "load":
      return given(node.address, node.when);
    case "store":
      return given(node.address, node.when, node.value);
    case "assignment":
      return given(node.value, node.when, node.to.kind === "lanes" ? node.to.displacement : undefined);
    case "branch":
      return given(node.target, node.when);
    case "raise":
      return given(node.address, node.when);
    case "helper":
      return node.reads;
    default:
      return "operands" in node ? node.operands : NOTHING;
  }
}

function given(first: Expression | undefined, second: Expression | undefined, third?: Expression): Expression[] {
  const inputs = first ? [first] : [];
  if (second) inputs.push(second);
  if (third) inputs.push(third);
  return inputs;
}

/** Calls `visit` once for each expression that these nodes depend on, inputs first. */
export function forEachExpression(
  nodes: readonly (Expression | Statement)[],
  visit: (expression: Expression) => void,
  seen = new Set<Expression>(),
): void {
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at];
    if (seen.has(node as Expression)) continue;
    const inputs = inputsOf(node);
    if (inputs.length > 0) forEachExpression(inputs, visit, seen);
    if (!("type" in node)) continue;
    seen.add(node);
    visit(node);
  }
}

/** How many lanes an assignment to these writes in each row. */
export function laneCount({ count, file, type, element, elementBytes }: Lanes, vectorBytes: number): number {
  if (count !== undefined) return count;
  const bytes = file === "zt0" ? 64 : file === "p" && type !== "bool" ? vectorBytes / 8 : vectorBytes;
  const elements = Math.floor(bytes / elementBytes);
  let lanes = elements;
  while (lanes > 0 && element(lanes - 1) >= elements) lanes--;
  return lanes;
}
