import type { Derivation, LaneValue } from "@bfsim/state";
import type { Computation, Condition, Expression } from "./expression.js";
import type { Part, Plan } from "./plan.js";
import type { Lanes } from "./views.js";

type Evaluator<Result> = (lane: number) => Result;

interface CompiledPart {
  readonly part: Part;
  readonly value: Evaluator<number>;
  readonly when: Evaluator<boolean> | undefined;
  readonly address: Evaluator<number>;
}

const INACTIVE = -1;

// A row's results wait here until all its sources have been read. It holds nothing between instructions.
let results = new Float64Array(1024);

/** Runs a plan one lane at a time on the exact scalar functions. */
export class ScalarPath {
  readonly #plan: Plan;
  readonly #parts: readonly CompiledPart[];
  #row = 0;
  /** How many bytes further on the ZA group lies than it would with a selection of 0. */
  #groupShift = 0;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#parts = plan.parts.map((part) => ({
      part,
      value: this.#value(part.value),
      when: part.when && this.#condition(part.when),
      address: this.#address(part.to),
    }));
    if (results.length < plan.laneCount / plan.rows) results = new Float64Array(plan.laneCount / plan.rows);
  }

  run(firstRow: number, endRow: number): void {
    const { cpu, controls, selection } = this.#plan;
    this.#groupShift = selection * cpu.streamingBytes;
    controls.environment.flags = 0;
    for (this.#row = firstRow; this.#row < endRow; this.#row++) {
      if (cpu.observer?.lane) this.#report();
      let next = 0;
      for (const { part, value, when } of this.#parts) {
        for (let lane = 0; lane < part.count; lane++)
          results[next++] = !when || when(lane) ? value(lane) >>> 0 : INACTIVE;
      }
      this.#commit();
    }
    if (!controls.inZa) cpu.words[cpu.fpsrIndex] |= controls.environment.flags;
  }

  #commit(): void {
    const { cpu } = this.#plan;
    const { bytes, halves, words } = cpu;
    let next = 0;
    for (const { part, address } of this.#parts) {
      const { elementBytes } = part.to;
      const elements = elementBytes === 2 ? halves : elementBytes === 4 ? words : bytes;
      for (let lane = 0; lane < part.count; lane++, next++) {
        if (results[next] !== INACTIVE) elements[address(lane) >> (elementBytes >> 1)] = results[next];
      }
    }
    for (const { part } of this.#parts) {
      if (part.clearFrom === undefined) continue;
      const start = this.#plan.addressOf(part.to);
      bytes.fill(0, start + part.clearFrom, start + cpu.vectorBytes);
    }
  }

  #address(view: Lanes): Evaluator<number> {
    const { element, elementBytes } = view;
    const start = this.#plan.addressOf(view);
    const rowBytes = this.#plan.rowBytes(view);
    if (typeof view.file === "object") return (lane) => start + this.#groupShift + elementBytes * element(lane);
    return (lane) => start + this.#row * rowBytes + elementBytes * element(lane);
  }

  #value(expression: Expression): Evaluator<number> {
    switch (expression.kind) {
      case "constant":
        return () => expression.bits;
      case "lanes": {
        const { bytes, halves, words } = this.#plan.cpu;
        const address = this.#address(expression);
        if (expression.elementBytes === 2) return (lane) => halves[address(lane) >> 1];
        return expression.elementBytes === 4
          ? (lane) => words[address(lane) >> 2] >>> 0
          : (lane) => bytes[address(lane)];
      }
      case "selection": {
        const holds = this.#condition(expression.condition);
        const [ifTrue, ifFalse] = expression.operands.map((operand) => this.#value(operand));
        return (lane) => (holds(lane) ? ifTrue(lane) : ifFalse(lane));
      }
      case "computation": {
        const compute = expression.operation.compute(this.#plan.controls);
        const [a, b, c, d, e] = expression.operands.map((operand) => this.#value(operand));
        if (a && b && !c) return (lane) => compute(a(lane), b(lane));
        if (c && !d) return (lane) => compute(a(lane), b(lane), c(lane));
        return (lane) => compute(a?.(lane), b?.(lane), c?.(lane), d?.(lane), e?.(lane));
      }
    }
  }

  #condition(condition: Condition): Evaluator<boolean> {
    if (condition.kind === "bits") {
      const { bytes } = this.#plan.cpu;
      const { element, elementBytes, rowStep } = condition;
      const start = this.#plan.addressOf(condition);
      return (lane) => {
        const bit = (element(lane) + this.#row * rowStep) * elementBytes;
        return ((bytes[start + (bit >> 3)] >> (bit & 7)) & 1) === 1;
      };
    }
    if ("first" in condition) {
      return condition.kind === "fromLane" ? (lane) => lane >= condition.first : () => this.#row >= condition.first;
    }
    const operands = condition.conditions.map((operand) => this.#condition(operand));
    if (condition.kind === "not") return (lane) => !operands[0](lane);
    if (condition.kind === "all") return operands.reduce((a, b) => (lane) => a(lane) && b(lane));
    return operands.reduce((a, b) => (lane) => a(lane) || b(lane));
  }

  #report(): void {
    for (const { part, when } of this.#parts) {
      for (let lane = 0; lane < part.count; lane++) {
        const derivation = !when || when(lane) ? this.#derive(part.value, lane) : undefined;
        const before = this.#laneValue(part.to, lane);
        this.#plan.cpu.observer?.lane?.({ result: { ...before, bits: derivation?.bits ?? before.bits }, derivation });
      }
    }
  }

  #derive(expression: Expression, lane: number): Derivation {
    if (expression.kind === "lanes") return this.#laneValue(expression, lane);
    if (expression.kind === "constant") return { format: expression.format, bits: expression.bits };
    if (expression.kind === "computation") return this.#deriveComputation(expression, lane);
    return this.#derive(expression.operands[this.#condition(expression.condition)(lane) ? 0 : 1], lane);
  }

  #deriveComputation({ operation, operands: sources, format }: Computation, lane: number): Derivation {
    const { controls } = this.#plan;
    const operands = sources.map((source) => this.#derive(source, lane));
    const environment = { ...controls.environment, flags: 0 };
    const bits = operation.compute({ ...controls, environment })(...operands.map((operand) => operand.bits)) >>> 0;
    return { operation: operation.name, operands, format, bits, flags: controls.inZa ? 0 : environment.flags };
  }

  #laneValue(view: Lanes, lane: number): LaneValue {
    const { cpu } = this.#plan;
    const address = this.#address(view)(lane);
    const inZ = view.file === "z";
    const register = inZ ? `z${view.number}` : `za[${Math.floor((address - cpu.za) / cpu.streamingBytes)}]`;
    const offset = inZ ? address - this.#plan.addressOf(view) : (address - cpu.za) % cpu.streamingBytes;
    return { register, lane: offset / view.elementBytes, format: view.format, bits: this.#value(view)(lane) };
  }
}
