import type { Derivation, LaneValue } from "@bfsim/state";
import type { Computation, Condition, Expression } from "./expression.js";
import type { Part, Plan } from "./plan.js";
import type { Lanes } from "./views.js";

type Evaluator<Result> = (lane: number) => Result;

interface CompiledPart {
  readonly part: Part;
  readonly value: Evaluator<number>;
  readonly when: Evaluator<boolean> | undefined;
}

// A row's results wait here until all its sources have been read. They hold nothing between instructions.
let results = new Int32Array(1024);
let actives = new Uint8Array(1024);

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
    }));
    const lanes = plan.laneCount / plan.rows;
    if (results.length < lanes) [results, actives] = [new Int32Array(lanes), new Uint8Array(lanes)];
  }

  run(firstRow: number, endRow: number): void {
    const { cpu, controls, selection } = this.#plan;
    this.#groupShift = selection * cpu.streamingBytes;
    controls.environment.flags = 0;
    for (this.#row = firstRow; this.#row < endRow; this.#row++) {
      if (cpu.observer?.lane) this.#report();
      let next = 0;
      for (const { part, value, when } of this.#parts) {
        for (let lane = 0; lane < part.count; lane++, next++) {
          const isActive = !when || when(lane);
          actives[next] = isActive ? 1 : 0;
          if (isActive) results[next] = value(lane);
        }
      }
      this.#commit();
    }
    if (!controls.inZa) cpu.words[cpu.fpsrIndex] |= controls.environment.flags;
  }

  #commit(): void {
    const { cpu } = this.#plan;
    const { bytes, halves, words } = cpu;
    let next = 0;
    for (const { part } of this.#parts) {
      const { element, elementBytes } = part.to;
      const start = this.#start(part.to);
      for (let lane = 0; lane < part.count; lane++, next++) {
        if (actives[next] === 0) continue;
        const bits = results[next];
        const address = start + elementBytes * element(lane);
        if (elementBytes === 2) halves[address >> 1] = bits;
        else if (elementBytes === 4) words[address >> 2] = bits;
        else bytes[address] = bits;
      }
    }
    for (const { part } of this.#parts) {
      if (part.clearFrom === undefined) continue;
      const start = this.#plan.addressOf(part.to);
      bytes.fill(0, start + part.clearFrom, start + cpu.vectorBytes);
    }
  }

  /** The byte address of a view's element 0 in the current row. */
  #start(view: Lanes): number {
    const shift = typeof view.file === "object" ? this.#groupShift : this.#row * this.#plan.rowBytes(view);
    return this.#plan.addressOf(view) + shift;
  }

  #read(view: Lanes): Evaluator<number> {
    const { bytes, halves, words } = this.#plan.cpu;
    const { element, elementBytes } = view;
    const start = this.#plan.addressOf(view);
    const rowBytes = this.#plan.rowBytes(view);
    const inGroup = typeof view.file === "object" ? 1 : 0;
    return (lane) => {
      const address = start + this.#row * rowBytes + this.#groupShift * inGroup + elementBytes * element(lane);
      return elementBytes === 2
        ? halves[address >> 1]
        : elementBytes === 4
          ? words[address >> 2] >>> 0
          : bytes[address];
    };
  }

  #value(expression: Expression): Evaluator<number> {
    switch (expression.kind) {
      case "constant":
        return () => expression.bits;
      case "lanes":
        return this.#read(expression);
      case "selection": {
        const holds = this.#condition(expression.condition);
        const [ifTrue, ifFalse] = expression.operands.map((operand) => this.#value(operand));
        return (lane) => (holds(lane) ? ifTrue(lane) : ifFalse(lane));
      }
      case "computation": {
        const compute = expression.operation.compute(this.#plan.controls);
        const { 0: a, 1: b, 2: c, 3: d, 4: e } = expression.operands.map((operand) => this.#value(operand));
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
    const address = this.#start(view) + view.elementBytes * view.element(lane);
    const inZ = view.file === "z";
    const register = inZ ? `z${view.number}` : `za[${Math.floor((address - cpu.za) / cpu.streamingBytes)}]`;
    const offset = inZ ? address - this.#plan.addressOf(view) : (address - cpu.za) % cpu.streamingBytes;
    return { register, lane: offset / view.elementBytes, format: view.format, bits: this.#read(view)(lane) };
  }
}
