import { signed, signedLong, unsigned } from "./binary.js";

export const I32 = 0x7f;
export const I64 = 0x7e;
export const F64 = 0x7c;
export const V128 = 0x7b;
export type ValueType = typeof I32 | typeof I64 | typeof F64 | typeof V128;

/** An expression. Making one emits nothing: it is computed where a statement first needs it, and only there. */
export interface Node {
  readonly type: ValueType;
  readonly code: readonly number[];
  readonly inputs: readonly Node[];
  /** Whether it depends on a variable, and so cannot be computed before a loop. */
  readonly varies: boolean;
  /** The longest chain of inputs below it. Writing it recurses this deeply. */
  readonly depth: number;
}

export function node(type: ValueType, code: readonly number[], ...inputs: Node[]): Node {
  let varies = false;
  let depth = 0;
  for (const input of inputs) {
    varies ||= input.varies;
    depth = Math.max(depth, input.depth + 1);
  }
  return { type, code, inputs, varies, depth };
}

/** The code of a node that `Body` writes as a branch. */
export const BRANCHING: readonly number[] = [];

/** Computes only one side: the first unless the condition, an `I32`, is 0. */
export function branching(condition: Node, ifTrue: Node, ifFalse: Node): Node {
  return node(ifTrue.type, BRANCHING, condition, ifTrue, ifFalse);
}

export function simdOpcode(opcode: number): number[] {
  return [0xfd, ...unsigned(opcode)];
}

export function memoryArgument(offset: number): number[] {
  return [0, ...unsigned(offset)];
}

export function int(value: number): Node {
  return node(I32, [0x41, ...signed(value | 0)]);
}

export function long(value: bigint | number): Node {
  return node(I64, [0x42, ...signedLong(BigInt.asIntN(64, BigInt(value)))]);
}

const constants = /* @__PURE__ */ new Map<string, Node>();

/** Equal constants are one node, so a function makes each once. */
export function bytes(values: readonly number[]): Node {
  const key = String.fromCharCode(...values);
  const constant = constants.get(key) ?? node(V128, [...simdOpcode(12), ...values]);
  constants.set(key, constant);
  return constant;
}

const splats = /* @__PURE__ */ new Map<number, Node>();

/** The same 32 bits in each of four lanes. */
export function splat(bits: number): Node {
  const constant =
    splats.get(bits | 0) ?? bytes(Array.from({ length: 16 }, (_, at) => (bits >>> (8 * (at & 3))) & 0xff));
  splats.set(bits | 0, constant);
  return constant;
}

export function splatSingle(value: number): Node {
  return bytes([...new Uint8Array(new Float32Array(4).fill(value).buffer)]);
}

export function splatDouble(value: number): Node {
  return bytes([...new Uint8Array(Float64Array.of(value, value).buffer)]);
}
