// The WebAssembly instructions that the kernels use, by opcode. None is relaxed, so all hosts agree.
import { I32, int, memoryArgument, type Node, node, simdOpcode, V128 } from "./node.js";

type Operator = (...inputs: Node[]) => Node;
type Shift = (value: Node, amount: number) => Node;
type Load = (address: Node, offset: number) => Node;

function each<Name extends string, Made>(
  opcodes: Record<Name, number>,
  make: (opcode: number) => Made,
): Record<Name, Made> {
  return Object.fromEntries(Object.entries<number>(opcodes).map(([name, opcode]) => [name, make(opcode)])) as Record<
    Name,
    Made
  >;
}

function operator(opcode: number): Operator {
  const code = simdOpcode(opcode);
  return (...inputs) => node(V128, code, ...inputs);
}

function shift(opcode: number): Shift {
  return (value, amount) => node(V128, simdOpcode(opcode), value, int(amount));
}

export const i32 = /* @__PURE__ */ each(
  { isZero: 0x45, less: 0x48, add: 0x6a, sub: 0x6b, mul: 0x6c, and: 0x71, or: 0x72, shiftRight: 0x76 },
  (opcode): Operator =>
    (...inputs) =>
      node(I32, [opcode], ...inputs),
);

/** `andNot(a, b)` is a & ~b, and `select(a, b, mask)` takes a where the mask is set. */
export const v128 = /* @__PURE__ */ each(
  { swizzle: 14, not: 77, and: 78, andNot: 79, or: 80, xor: 81, select: 82 },
  operator,
);
export const i8x16 = /* @__PURE__ */ each({ equal: 35 }, operator);
export const i16x8 = /* @__PURE__ */ each(
  { equal: 45, narrowUnsigned: 134, add: 142, subSaturating: 147, minUnsigned: 151, maxUnsigned: 153 },
  operator,
);
export const i32x4 = /* @__PURE__ */ each(
  { splat: 17, equal: 55, greater: 59, add: 174, sub: 177, min: 182, minUnsigned: 183, max: 184, maxUnsigned: 185 },
  operator,
);
export const i64x2 = /* @__PURE__ */ each({ add: 206, sub: 209 }, operator);
/** `min(a, b)` is b < a ? b : a, and `max(a, b)` is a < b ? b : a. */
export const f32x4 = /* @__PURE__ */ each(
  { equal: 65, unequal: 66, demote: 94, add: 228, sub: 229, mul: 230, min: 234, max: 235 },
  operator,
);
export const f64x2 = /* @__PURE__ */ each(
  {
    equal: 71,
    unequal: 72,
    less: 73,
    promote: 95,
    ceil: 116,
    floor: 117,
    trunc: 122,
    nearest: 148,
    abs: 236,
    add: 240,
    sub: 241,
    mul: 242,
    min: 246,
    max: 247,
  },
  operator,
);
export const shift32 = /* @__PURE__ */ each({ left: 171, rightSigned: 172, right: 173 }, shift);
export const shift64 = /* @__PURE__ */ each({ right: 205 }, shift);

export const load = /* @__PURE__ */ each(
  { whole: 0, splat8: 7, splat16: 8, splat32: 9 },
  (opcode): Load =>
    (address, offset) =>
      node(V128, [...simdOpcode(opcode), ...memoryArgument(offset)], address),
);
export const loadInt = /* @__PURE__ */ each(
  { word: 0x28, byte: 0x2d },
  (opcode): Load =>
    (address, offset) =>
      node(I32, [opcode, ...memoryArgument(offset)], address),
);

/** 1 if any bit is set, else 0. */
export function anyTrue(value: Node): Node {
  return node(I32, simdOpcode(83), value);
}

/**
 * `value`, with `others` computed here and now. V8 does all of a block's loads first and its arithmetic last,
 * spilling in between, unless something has an effect. These go to a global that nothing reads.
 */
export function pinning(value: Node, others: readonly Node[]): Node {
  return node(
    V128,
    others.flatMap(() => [0x24, 0]),
    value,
    ...others,
  );
}

export function firstLane(value: Node): Node {
  return node(I32, [...simdOpcode(27), 0], value);
}

/** Picks lanes from a and then b. V8 is quick only with the patterns that x64 has an instruction for. */
export function shuffle(a: Node, b: Node, lanes: readonly number[]): Node {
  const size = 16 / lanes.length;
  const pattern = lanes.flatMap((lane) => Array.from({ length: size }, (_, byte) => lane * size + byte));
  return node(V128, [...simdOpcode(13), ...pattern], a, b);
}
