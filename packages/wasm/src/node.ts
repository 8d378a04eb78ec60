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
  /** Of the local, if it is one. */
  readonly index: number;
}

export function node(type: ValueType, code: readonly number[], ...inputs: Node[]): Node {
  let varies = false;
  let depth = 0;
  for (let at = 0; at < inputs.length; at++) {
    varies ||= inputs[at].varies;
    if (inputs[at].depth >= depth) depth = inputs[at].depth + 1;
  }
  return { type, code, inputs, varies, depth, index: -1 };
}

/** The code of a node that `Body` writes as a branch. */
export const BRANCHING: readonly number[] = [];

/** Computes only one side: the first unless the condition, an `I32`, is 0. */
export function branching(condition: Node, ifTrue: Node, ifFalse: Node): Node {
  return node(ifTrue.type, BRANCHING, condition, ifTrue, ifFalse);
}

export function simdOpcode(opcode: number): number[] {
  return unsigned(opcode, [0xfd]);
}

export function memoryArgument(offset: number): number[] {
  return unsigned(offset, [0]);
}

export function int(value: number): Node {
  return node(I32, signed(value | 0, [0x41]));
}

export function long(value: bigint | number): Node {
  return node(
    I64,
    typeof value === "number" && value === (value | 0)
      ? signed(value, [0x42])
      : signedLong(BigInt.asIntN(64, BigInt(value)), [0x42]),
  );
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

const single = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(4));

export function splatSingle(value: number): Node {
  single.setFloat32(0, value);
  return splat(single.getInt32(0));
}

const doubles = /* @__PURE__ */ new Map<number, Node>();

export function splatDouble(value: number): Node {
  // A map does not tell the two zeros apart.
  const known = value === 0 ? undefined : doubles.get(value);
  const constant = known ?? bytes([...new Uint8Array(Float64Array.of(value, value).buffer)]);
  doubles.set(value, constant);
  return constant;
}
