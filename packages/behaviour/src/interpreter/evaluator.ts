import {
  type Access,
  type Computation,
  type Controls,
  type Counter,
  type Expression,
  isBuiltIn,
  type Lanes,
  type Operation,
  type Reduction,
} from "../nodes.js";
import { isInteger, type Type, type Value } from "../types.js";
import {
  always,
  combining,
  computing,
  loading,
  onceForLanes,
  registerReader,
  rowOf,
  withConstant,
} from "./evaluations.js";
import type { Evaluate, Frame } from "./frame.js";
import { addressOf, readerOf, type Use, wrapperOf } from "./storage.js";
import { Transfer } from "./transfer.js";

/** Turns the expressions of one instruction into functions from a lane's number to its value. */
export class Evaluator {
  readonly frame: Frame;
  /** A load happens once however many statements use it, and other shared work need not be repeated. */
  #shared: Map<Expression, Evaluate> | undefined;

  constructor(frame: Frame) {
    this.frame = frame;
  }

  of(expression: Expression): Evaluate {
    const { kind } = expression;
    if (kind === "constant" || kind === "register" || kind === "lanes") return this.#build(expression);
    this.#shared ??= new Map();
    let evaluate = this.#shared.get(expression);
    if (!evaluate) {
      evaluate = this.#build(expression);
      this.#shared.set(expression, evaluate);
    }
    return evaluate;
  }

  /** As `of`, for what is asked of each lane: a scalar is then computed once in a run. */
  forLanes(expression: Expression): Evaluate {
    const evaluate = this.of(expression);
    return expression.varies || expression.kind === "constant" ? evaluate : onceForLanes(this.frame, evaluate);
  }

  /** The byte address of a register, for lanes in ZA as the selector has it now. */
  startOf(lanes: Lanes, use: Use): () => number {
    const start = addressOf(this.frame.cpu, lanes, use);
    if (!lanes.displacement) return () => start;
    const displacement = this.of(lanes.displacement);
    return this.frame.once(() => start + Number(displacement(0)));
  }

  transfer(use: Use, type: Type, access: Access): Transfer {
    const { address, when } = access;
    return new Transfer(this.frame.cpu, use, type, access, this.of(address), when && this.forLanes(when));
  }

  /**
   * It makes no function itself. Each would keep alive all that any of them uses, and collecting what thousands of
   * instructions keep is a tenth of a program's start.
   */
  #build(expression: Expression): Evaluate {
    switch (expression.kind) {
      case "register":
        return registerReader(this.frame.cpu, expression);
      case "constant":
        return always(expression.value);
      case "computation":
        return this.#computation(expression);
      case "load":
        return loading(this.frame, expression, this.transfer("read", expression.type, expression));
      case "lanes":
        return this.#lanes(expression);
      case "laneConstants":
        return expression.valueAt;
      case "rowNumber":
        return rowOf(this.frame);
      case "counter":
        return this.#counter(expression);
      case "reduction":
        return this.frame.once(this.#reduction(expression));
      default:
        return combining(this.frame, expression, this.#operands(expression));
    }
  }

  #operands({ operands, varies }: Extract<Expression, { operands: unknown }>): Evaluate[] {
    return operands.map(varies ? this.forLanes : this.of, this);
  }

  #lanes(lanes: Lanes): Evaluate {
    const { frame } = this;
    const { type, element, elementBytes, rowStep } = lanes;
    const { bytes, view } = frame.cpu;
    const start = this.startOf(lanes, "read");
    const offset = (lane: number): number => (element(lane) + frame.row * rowStep) * elementBytes;
    if (type === "bool") {
      return (lane) => {
        const bit = offset(lane);
        return ((bytes[start() + (bit >> 3)] >> (bit & 7)) & 1) === 1;
      };
    }
    const read = readerOf(view, type);
    return (lane) => read(start() + offset(lane));
  }

  /**
   * A counter's lowest set bit gives the size of its own elements, the bits above that count the active ones, and bit 15
   * makes those the inactive ones.
   */
  #counter({ number, elementBytes }: Counter): Evaluate {
    const { cpu } = this.frame;
    const { halves, vectorBytes } = cpu;
    const at = cpu.readP(number) >> 1;
    return (lane) => {
      const counter = halves[at];
      const unit = counter & -counter;
      const byte = lane * elementBytes;
      if ((unit & 15) === 0 || byte % unit !== 0) return false;
      return byte < ((counter & (8 * vectorBytes - 1)) ^ unit) >> 1 !== counter >= 0x8000;
    };
  }

  /** Operations on integers need no controls, and most instructions have no others. */
  #controlsFor(operation: Operation): Controls {
    const isPure = isBuiltIn(operation) && operation.compute.length === 0;
    return (isPure ? undefined : this.frame.requireControls()) as Controls;
  }

  #computation(expression: Computation): Evaluate {
    const { operation, type } = expression;
    const compute = operation.compute(this.#controlsFor(operation));
    const second = expression.operands[1];
    if (type === "u64" && expression.operands.length === 2 && second.kind === "constant") {
      const first = expression.operands[0];
      return withConstant(compute, expression.varies ? this.forLanes(first) : this.of(first), second.value);
    }
    return computing(compute, this.#operands(expression), isInteger(type) ? wrapperOf(type) : undefined);
  }

  #reduction({ by, operands: [source], count, type }: Reduction): () => Value {
    const value = this.forLanes(source);
    if (typeof by === "object") {
      const [combine, wrap] = [by.compute(this.#controlsFor(by)), wrapperOf(type)];
      return () => {
        let result = value(0);
        for (let lane = 1; lane < count; lane++) result = wrap(combine(result, value(lane)) as bigint);
        return result;
      };
    }
    return () => {
      let [first, end, total] = [count, 0, 0];
      for (let lane = 0; lane < count; lane++) {
        if (!value(lane)) continue;
        first = Math.min(first, lane);
        end = lane + 1;
        total++;
      }
      return BigInt(by === "first" ? first : by === "end" ? end : total);
    };
  }
}
