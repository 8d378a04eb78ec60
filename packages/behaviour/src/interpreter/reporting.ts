// What an instruction tells a watcher and an observer as it runs.
import type { ConstantValue, Derivation, LaneFormat, LaneValue } from "@bfsim/state";
import { unwatched } from "@bfsim/state/internal";
import {
  type Assignment,
  type Computation,
  type Expression,
  forEachExpression,
  isBuiltIn,
  type Lanes,
  laneCount,
  type Statement,
} from "../nodes.js";
import { bitsOf, bytesOf, isFloat, type Type, type Value } from "../types.js";
import type { Evaluator } from "./evaluator.js";
import type { Evaluate, Frame } from "./frame.js";
import type { Use } from "./storage.js";

/** Tells the watcher of the ZA vectors that an instruction is about to use. A selector hides them from `bind`. */
export function zaReporter(statements: readonly Statement[], evaluator: Evaluator): () => void {
  const { cpu } = evaluator.frame;
  const reporter = (lanes: Lanes, use: Use, when: Expression | undefined): (() => void) => {
    const { rows, rowStep, element, elementBytes } = lanes;
    const start = evaluator.startOf(lanes, use);
    const count = laneCount(lanes, cpu.streamingBytes);
    const isVertical = count > 1 && (element(1) - element(0)) * elementBytes >= cpu.streamingBytes;
    const isActive = when && evaluator.forLanes(when);
    const isUsed = (at: number): boolean => {
      if (!isActive) return true;
      if (isVertical) return Boolean(isActive(at));
      return rows === 1 || hasActiveLane(evaluator.frame, at, count, isActive);
    };
    return () => {
      for (let at = 0; at < (isVertical ? count : rows); at++) {
        if (!isUsed(at)) continue;
        const offset = elementBytes * (isVertical ? element(at) : element(0) + at * rowStep);
        const vector = Math.floor((start() + offset - cpu.za) / cpu.streamingBytes);
        if (use === "read") cpu.readZa(vector);
        else cpu.writeZa(vector);
      }
    };
  };
  const [reads, writes]: (() => void)[][] = [[], []];
  for (const statement of statements) {
    const when = "when" in statement ? statement.when : undefined;
    forEachExpression([statement], (each) => {
      if (each.kind === "lanes" && each.file === "za") reads.push(reporter(each, "read", when));
    });
    if (statement.kind === "assignment" && statement.to.kind === "lanes" && statement.to.file === "za") {
      writes.push(reporter(statement.to, "write", when));
    }
  }
  const reports = [...reads, ...writes];
  return () => {
    for (const report of reports) report();
  };
}

function hasActiveLane(frame: Frame, row: number, count: number, isActive: Evaluate): boolean {
  const current = frame.row;
  frame.row = row;
  let lane = 0;
  while (lane < count && !isActive(lane)) lane++;
  frame.row = current;
  return lane < count;
}

function isArithmetic({ operation, type }: Computation): boolean {
  return (!isBuiltIn(operation) || operation.name !== "reinterpret") && [type, ...operation.operands].some(isFloat);
}

/** Looks through what only moves or resizes bits. */
function hasArithmetic(expression: Expression): boolean {
  if (expression.kind === "computation") return isArithmetic(expression);
  if (expression.kind === "selection") return expression.operands.slice(1).some(hasArithmetic);
  return expression.kind === "rearrangement" && expression.operands.some(hasArithmetic);
}

/** Tells the observer how each floating-point result lane of the current row comes to be. */
export function laneReporter(statements: readonly Statement[], evaluator: Evaluator): (() => void) | undefined {
  const deriver = new Deriver(evaluator);
  const reports = statements.flatMap((statement) =>
    statement.kind === "assignment" && isExplained(statement) ? [deriver.reporter(statement, statement.to)] : [],
  );
  if (reports.length === 0) return undefined;
  return () => {
    for (const report of reports) report();
  };
}

function isExplained(assignment: Assignment): assignment is Assignment & { to: Lanes } {
  const { to, value } = assignment;
  return to.kind === "lanes" && to.type !== "bool" && bytesOf(to.type) <= 8 && hasArithmetic(value);
}

function patternOf(type: Type, value: Value): ConstantValue {
  const format = (type === "bool" ? "u8" : type) as LaneFormat;
  const bits = BigInt.asUintN(bitsOf(type), BigInt(value));
  const low = Number(bits & 0xffff_ffffn);
  return bytesOf(type) > 4 ? { format, bits: low, highBits: Number(bits >> 32n) } : { format, bits: low };
}

class Deriver {
  readonly #evaluator: Evaluator;
  /** Each link of a chain such as FADDA's uses the one before it twice. */
  readonly #derivations = new Map<Expression, Evaluate<Derivation>>();

  constructor(evaluator: Evaluator) {
    this.#evaluator = evaluator;
  }

  reporter({ value, when }: Assignment, to: Lanes): () => void {
    const { cpu } = this.#evaluator.frame;
    const count = laneCount(to, cpu.vectorBytes);
    const isActive = when && this.#evaluator.forLanes(when);
    const derive = this.#derivation(value);
    // Looking at what an inactive lane keeps is no read by the instruction.
    const current = unwatched(cpu, () => this.#laneValue(to));
    return () => {
      for (let lane = 0; lane < count; lane++) {
        const derivation = !isActive || isActive(lane) ? derive(lane) : undefined;
        const before = current(lane);
        const { bits, highBits } = derivation ?? before;
        const result = highBits === undefined ? { ...before, bits } : { ...before, bits, highBits };
        cpu.observer?.lane?.({ result, derivation });
      }
    };
  }

  #derivation(expression: Expression): Evaluate<Derivation> {
    const derive = this.#derivations.get(expression) ?? this.#build(expression);
    this.#derivations.set(expression, derive);
    return derive;
  }

  #build(expression: Expression): Evaluate<Derivation> {
    const { type } = expression;
    if (expression.kind === "lanes" && type !== "bool") return this.#laneValue(expression);
    if (expression.kind === "rearrangement") {
      const sources = expression.operands.map((operand) => this.#derivation(operand));
      return (lane) => sources[expression.source(lane)](expression.lane(lane));
    }
    if (expression.kind === "selection") {
      const [condition, ...sides] = expression.operands;
      const holds = this.#evaluator.of(condition);
      const [ifTrue, ifFalse] = sides.map((side) => this.#derivation(side));
      return (lane) => (holds(lane) ? ifTrue(lane) : ifFalse(lane));
    }
    if (expression.kind === "computation" && isArithmetic(expression)) return this.#computed(expression);
    const value = this.#evaluator.of(expression);
    return (lane) => patternOf(type, value(lane));
  }

  #computed({ operation, operands, type }: Computation): Evaluate<Derivation> {
    const controls = this.#evaluator.frame.requireControls();
    const environment = { ...controls.environment };
    const compute = operation.compute({ ...controls, environment });
    const values = operands.map((operand) => this.#evaluator.of(operand));
    const derivations = operands.map((operand) => this.#derivation(operand));
    const settings = isBuiltIn(operation) ? Object.entries(operation.settings) : [];
    // The operation's name already says which source of FP8 it reads.
    const chosen = settings.filter(([name, value]) => value && name !== "source");
    const named = { operation: operation.name, ...(chosen.length > 0 && { settings: Object.fromEntries(chosen) }) };
    return (lane) => {
      environment.flags = 0;
      const result = patternOf(type, compute(...values.map((value) => value(lane))));
      const flags = controls.inZa ? 0 : environment.flags;
      return { ...named, operands: derivations.map((derive) => derive(lane)), ...result, flags };
    };
  }

  #laneValue(lanes: Lanes): Evaluate<LaneValue> {
    const { frame } = this.#evaluator;
    const { cpu } = frame;
    const { file, number, type, element, elementBytes, rowStep } = lanes;
    const value = this.#evaluator.of(lanes);
    const start = this.#evaluator.startOf(lanes, "read");
    return (lane) => {
      const pattern = patternOf(type, value(lane));
      const index = element(lane) + frame.row * rowStep;
      if (file !== "za") return { register: file === "zt0" ? file : `${file}${number}`, lane: index, ...pattern };
      const offset = start() + index * elementBytes - cpu.za;
      const register = `za[${Math.floor(offset / cpu.streamingBytes)}]`;
      return { register, lane: (offset % cpu.streamingBytes) / elementBytes, ...pattern };
    };
  }
}
