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
import { isInteger, type Type, type Value, zeroOf } from "../types.js";
import type { Evaluate, Frame } from "./frame.js";
import { addressOf, readerOf, type Use, wrapperOf } from "./storage.js";
import { canAccess, Transfer } from "./transfer.js";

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
    return expression.varies || expression.kind === "constant" ? evaluate : this.frame.once(() => evaluate(0));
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

  #build(expression: Expression): Evaluate {
    const { frame } = this;
    const { cpu } = frame;
    switch (expression.kind) {
      case "constant": {
        const { value } = expression;
        return () => value;
      }
      case "laneConstants":
        return expression.valueAt;
      case "rowNumber":
        return () => BigInt(frame.row);
      case "register": {
        const address = addressOf(cpu, expression, "read");
        const { view } = cpu;
        if (expression.type === "u64") return () => view.getBigUint64(address, true);
        const read = readerOf(view, expression.type);
        return () => read(address);
      }
      case "lanes":
        return this.#lanes(expression);
      case "counter":
        return this.#counter(expression);
      case "computation":
        return this.#computation(expression);
      case "selection": {
        const [condition, ifTrue, ifFalse] = this.#operands(expression);
        return (lane) => (condition(lane) ? ifTrue(lane) : ifFalse(lane));
      }
      case "rearrangement": {
        const sources = this.#operands(expression);
        const { source, lane: from } = expression;
        return (lane) => sources[source(lane)](from(lane));
      }
      case "lookUp": {
        const [table, index] = this.#operands(expression);
        const zero = zeroOf(expression.type);
        return (lane) => {
          const at = Number(index(lane));
          return at < expression.count ? table(at) : zero;
        };
      }
      case "leading": {
        const [bound] = this.#operands(expression);
        return (lane) => lane < (bound(0) as bigint);
      }
      case "reduction":
        return frame.once(this.#reduction(expression));
      case "acrossLanes": {
        const { count: length, type } = expression;
        const operands = this.#operands(expression);
        const vector = (operand: Evaluate): Value[] => Array.from({ length }, (_, lane) => operand(lane));
        const lanes = frame.once(() => expression.compute(...operands.map(vector)));
        const wrap = isInteger(type) ? wrapperOf(type) : undefined;
        return (lane) => {
          const value = lanes()[lane] ?? zeroOf(type);
          return wrap ? wrap(BigInt(value)) : value;
        };
      }
      case "load": {
        const transfer = this.transfer("read", expression.type, expression);
        if (!expression.varies && !expression.when) return frame.once(() => transfer.loadScalar());
        const lanes = frame.once(() => transfer.load());
        return expression.varies ? (lane) => lanes()[lane] : () => lanes()[0];
      }
      case "readable": {
        const { operands, elementBytes } = expression;
        const [address] = this.#operands(expression) as Evaluate<bigint>[];
        const stride = operands[0].varies ? 0 : elementBytes;
        const port = cpu.memory.port("read");
        return (lane) => canAccess(port, address(lane) + BigInt(lane * stride), elementBytes);
      }
    }
  }

  #operands({ operands, varies }: Extract<Expression, { operands: unknown }>): Evaluate[] {
    return operands.map((operand) => (varies ? this.forLanes(operand) : this.of(operand)));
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
    const operands = this.#operands(expression);
    const { 0: a, 1: b, 2: c } = operands;
    const second = expression.operands[1];
    if (type === "u64" && operands.length === 2 && second.kind === "constant") {
      const { value } = second;
      return (lane) => BigInt.asUintN(64, compute(a(lane), value) as bigint);
    }
    const wrap = isInteger(type) ? wrapperOf(type) : undefined;
    if (operands.length === 2) {
      return wrap ? (lane) => wrap(compute(a(lane), b(lane)) as bigint) : (lane) => compute(a(lane), b(lane));
    }
    let exact: Evaluate = (lane) => compute(...operands.map((operand) => operand(lane)));
    if (operands.length === 1) exact = (lane) => compute(a(lane));
    else if (operands.length === 3) exact = (lane) => compute(a(lane), b(lane), c(lane));
    return wrap ? (lane) => wrap(exact(lane) as bigint) : exact;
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
