// The functions that expressions become, given those of their operands.
import type { Cpu } from "@bfsim/state";
import type {
  AcrossLanes,
  Leading,
  Load,
  LookUp,
  Operation,
  Readable,
  Rearrangement,
  Register,
  Selection,
} from "../nodes.js";
import { isInteger, type Value, zeroOf } from "../types.js";
import type { Evaluate, Frame } from "./frame.js";
import { addressOf, readerOf, wrapperOf } from "./storage.js";
import { canAccess, type Transfer } from "./transfer.js";

type Compute = ReturnType<Operation["compute"]>;

export function always(value: Value): Evaluate {
  return () => value;
}

export function rowOf(frame: Frame): Evaluate {
  return () => BigInt(frame.row);
}

export function onceForLanes(frame: Frame, scalar: Evaluate): Evaluate {
  return frame.once(() => scalar(0));
}

export function registerReader(cpu: Cpu, register: Register): Evaluate {
  const address = addressOf(cpu, register, "read");
  const { view } = cpu;
  if (register.type === "u64") return () => view.getBigUint64(address, true);
  if (register.type === "u32") return () => BigInt(view.getUint32(address, true));
  const read = readerOf(view, register.type);
  return () => read(address);
}

/** A `u64` from a value and a constant, as most addresses are. */
export function withConstant(compute: Compute, first: Evaluate, second: Value): Evaluate {
  return (lane) => BigInt.asUintN(64, compute(first(lane), second) as bigint);
}

export function computing(compute: Compute, operands: readonly Evaluate[], wrap?: (exact: bigint) => bigint): Evaluate {
  const { 0: a, 1: b, 2: c } = operands;
  if (operands.length === 2) {
    return wrap ? (lane) => wrap(compute(a(lane), b(lane)) as bigint) : (lane) => compute(a(lane), b(lane));
  }
  if (operands.length === 1) return wrap ? (lane) => wrap(compute(a(lane)) as bigint) : (lane) => compute(a(lane));
  const exact: Evaluate =
    operands.length === 3 ? (lane) => compute(a(lane), b(lane), c(lane)) : computingAll(compute, operands);
  return wrap ? (lane) => wrap(exact(lane) as bigint) : exact;
}

function computingAll(compute: Compute, operands: readonly Evaluate[]): Evaluate {
  return (lane) => compute(...operands.map((operand) => operand(lane)));
}

export function loading(frame: Frame, { varies, when }: Load, transfer: Transfer): Evaluate {
  if (!varies && !when) return frame.once(() => transfer.loadScalar());
  const lanes = frame.once(() => transfer.load());
  return varies ? (lane) => lanes()[lane] : () => lanes()[0];
}

export function combining(
  frame: Frame,
  expression: Selection | Rearrangement | LookUp | Leading | AcrossLanes | Readable,
  operands: readonly Evaluate[],
): Evaluate {
  switch (expression.kind) {
    case "selection":
      return selecting(operands[0], operands[1], operands[2]);
    case "rearrangement":
      return rearranging(expression, operands);
    case "lookUp":
      return lookingUp(expression, operands[0], operands[1]);
    case "leading":
      return isBelow(operands[0] as Evaluate<bigint>);
    case "acrossLanes":
      return acrossLanes(frame, expression, operands);
    case "readable":
      return isReadable(frame.cpu, expression, operands[0] as Evaluate<bigint>);
  }
}

function selecting(condition: Evaluate, ifTrue: Evaluate, ifFalse: Evaluate): Evaluate {
  return (lane) => (condition(lane) ? ifTrue(lane) : ifFalse(lane));
}

function rearranging({ source, lane: from }: Rearrangement, sources: readonly Evaluate[]): Evaluate {
  return (lane) => sources[source(lane)](from(lane));
}

function lookingUp({ type, count }: LookUp, table: Evaluate, index: Evaluate): Evaluate {
  const zero = zeroOf(type);
  return (lane) => {
    const at = Number(index(lane));
    return at < count ? table(at) : zero;
  };
}

function isBelow(bound: Evaluate<bigint>): Evaluate {
  return (lane) => lane < bound(0);
}

function acrossLanes(frame: Frame, expression: AcrossLanes, operands: readonly Evaluate[]): Evaluate {
  const { count: length, type } = expression;
  const vector = (operand: Evaluate): Value[] => Array.from({ length }, (_, lane) => operand(lane));
  const lanes = frame.once(() => expression.compute(...operands.map(vector)));
  const wrap = isInteger(type) ? wrapperOf(type) : undefined;
  return (lane) => {
    const value = lanes()[lane] ?? zeroOf(type);
    return wrap ? wrap(BigInt(value)) : value;
  };
}

function isReadable(cpu: Cpu, { operands, elementBytes }: Readable, address: Evaluate<bigint>): Evaluate {
  const stride = operands[0].varies ? 0 : elementBytes;
  const port = cpu.memory.port("read");
  return (lane) => canAccess(port, address(lane) + BigInt(lane * stride), elementBytes);
}
