// The WebAssembly instructions that generated code uses, by opcode. None is relaxed, so all hosts agree.
import { unsigned } from "./binary.js";
import { F64, I32, I64, int, memoryArgument, type Node, node, simdOpcode, V128, type ValueType } from "./node.js";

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

function plain(type: ValueType, prefix: readonly number[] = []): (opcode: number) => Operator {
  return (opcode) => {
    const code = [...prefix, opcode];
    return (...inputs) => node(type, code, ...inputs);
  };
}

/** The opcodes of the two integer types have the same order. */
function integers(type: ValueType, comparisons: number, arithmetic: number, extensions: number) {
  return {
    ...each({ isZero: 0, equal: 1, unequal: 2, less: 3, lessUnsigned: 4, greater: 5, greaterUnsigned: 6 }, (at) =>
      plain(I32)(comparisons + at),
    ),
    ...each({ atLeast: 9, atLeastUnsigned: 10 }, (at) => plain(I32)(comparisons + at)),
    ...each(
      { leadingZeros: 0, trailingZeros: 1, ones: 2, add: 3, sub: 4, mul: 5, div: 6, divUnsigned: 7, and: 10, or: 11 },
      (at) => plain(type)(arithmetic + at),
    ),
    ...each({ xor: 12, shiftLeft: 13, shiftRightSigned: 14, shiftRight: 15, rotateRight: 17 }, (at) =>
      plain(type)(arithmetic + at),
    ),
    ...each({ extend8: 0, extend16: 1 }, (at) => plain(type)(extensions + at)),
  };
}

/** A comparison gives an `I32` of 0 or 1, and a shift takes its amount modulo the width. */
export const i32 = /* @__PURE__ */ integers(I32, 0x45, 0x67, 0xc0);
export const i64 = /* @__PURE__ */ integers(I64, 0x50, 0x79, 0xc2);
export const toI32 = /* @__PURE__ */ each({ wrap: 0xa7 }, /* @__PURE__ */ plain(I32));
export const toI64 = /* @__PURE__ */ each({ signed: 0xac, unsigned: 0xad }, /* @__PURE__ */ plain(I64));
/** From binary64, toward zero and saturating. */
export const truncated = /* @__PURE__ */ each({ signed: 6, unsigned: 7 }, /* @__PURE__ */ plain(I64, [0xfc]));
/** From 64-bit integers, to nearest. */
export const toF64 = /* @__PURE__ */ each({ signed: 0xb9, unsigned: 0xba }, /* @__PURE__ */ plain(F64));

/** Computes both sides, and gives the first unless the condition, an `I32`, is 0. */
export function either(condition: Node, ifTrue: Node, ifFalse: Node): Node {
  return node(ifTrue.type, [0x1b], ifTrue, ifFalse, condition);
}

/** `andNot(a, b)` is a & ~b, and `select(a, b, mask)` takes a where the mask is set. */
export const v128 = /* @__PURE__ */ each(
  { swizzle: 14, not: 77, and: 78, andNot: 79, or: 80, xor: 81, select: 82 },
  operator,
);
// Shifts take an `I32`. `widen` extends the low half of the lanes of half the size.
export const i8x16 = /* @__PURE__ */ each(
  {
    splat: 15,
    equal: 35,
    greater: 39,
    greaterUnsigned: 40,
    ones: 98,
    shiftLeft: 107,
    shiftRightSigned: 108,
    shiftRight: 109,
    add: 110,
    addSaturating: 112,
    sub: 113,
    min: 118,
    minUnsigned: 119,
    max: 120,
    maxUnsigned: 121,
  },
  operator,
);
export const i16x8 = /* @__PURE__ */ each(
  {
    splat: 16,
    equal: 45,
    greater: 49,
    greaterUnsigned: 50,
    narrowUnsigned: 134,
    widen: 135,
    shiftLeft: 139,
    shiftRightSigned: 140,
    shiftRight: 141,
    add: 142,
    sub: 145,
    subSaturating: 147,
    mul: 149,
    min: 150,
    minUnsigned: 151,
    max: 152,
    maxUnsigned: 153,
  },
  operator,
);
export const i32x4 = /* @__PURE__ */ each(
  {
    splat: 17,
    equal: 55,
    greater: 59,
    greaterUnsigned: 60,
    widen: 167,
    shiftLeft: 171,
    shiftRightSigned: 172,
    shiftRight: 173,
    add: 174,
    sub: 177,
    mul: 181,
    min: 182,
    minUnsigned: 183,
    max: 184,
    maxUnsigned: 185,
    dot: 186,
    truncate: 248,
    truncateUnsigned: 249,
    truncateDoubles: 252,
    truncateDoublesUnsigned: 253,
  },
  operator,
);
export const i64x2 = /* @__PURE__ */ each(
  {
    splat: 18,
    widen: 199,
    shiftLeft: 203,
    shiftRightSigned: 204,
    shiftRight: 205,
    add: 206,
    sub: 209,
    mul: 213,
    equal: 214,
    greater: 217,
  },
  operator,
);
/** `min(a, b)` is b < a ? b : a, and `max(a, b)` is a < b ? b : a. */
export const f32x4 = /* @__PURE__ */ each(
  {
    equal: 65,
    unequal: 66,
    less: 67,
    atMost: 69,
    demote: 94,
    ceil: 103,
    floor: 104,
    trunc: 105,
    nearest: 106,
    abs: 224,
    negate: 225,
    sqrt: 227,
    add: 228,
    sub: 229,
    mul: 230,
    div: 231,
    min: 234,
    max: 235,
  },
  operator,
);
export const f64x2 = /* @__PURE__ */ each(
  {
    splat: 20,
    equal: 71,
    unequal: 72,
    less: 73,
    atMost: 75,
    promote: 95,
    ceil: 116,
    floor: 117,
    trunc: 122,
    nearest: 148,
    abs: 236,
    negate: 237,
    sqrt: 239,
    add: 240,
    sub: 241,
    mul: 242,
    div: 243,
    min: 246,
    max: 247,
    fromWords: 254,
    fromUnsignedWords: 255,
  },
  operator,
);
export const shift32 = /* @__PURE__ */ each({ left: 171, rightSigned: 172, right: 173 }, shift);
export const shift64 = /* @__PURE__ */ each({ right: 205 }, shift);

/** `low32` and `low64` leave the rest of the vector zero. */
export const load = /* @__PURE__ */ each(
  { whole: 0, splat8: 7, splat16: 8, splat32: 9, splat64: 10, low32: 92, low64: 93 },
  (opcode): Load =>
    (address, offset) =>
      node(V128, [...simdOpcode(opcode), ...memoryArgument(offset)], address),
);

function scalarLoad(type: ValueType): (opcode: number) => Load {
  return (opcode) => (address, offset) => node(type, unsigned(offset, [opcode, 0]), address);
}

export const loadInt = /* @__PURE__ */ each(
  { word: 0x28, signedByte: 0x2c, byte: 0x2d, signedHalfword: 0x2e, halfword: 0x2f },
  /* @__PURE__ */ scalarLoad(I32),
);
export const loadLong = /* @__PURE__ */ each({ whole: 0x29, word: 0x35 }, /* @__PURE__ */ scalarLoad(I64));

/** An integer lane of 1, 2, 4 or 8 bytes. */
export function extractLane(vector: Node, size: number, lane: number, isSigned = false): Node {
  const opcode = size === 8 ? 29 : size === 4 ? 27 : (size === 2 ? 24 : 21) + (isSigned ? 0 : 1);
  return node(size === 8 ? I64 : I32, [...simdOpcode(opcode), lane], vector);
}

export function extractDouble(vector: Node, lane: number): Node {
  return node(F64, [...simdOpcode(33), lane], vector);
}

export function replaceLane(vector: Node, size: number, lane: number, value: Node): Node {
  const opcode = size === 8 ? 30 : size === 4 ? 28 : size === 2 ? 26 : 23;
  return node(V128, [...simdOpcode(opcode), lane], vector, value);
}

/** The top bit of each byte, as 16 bits. */
export function byteSigns(vector: Node): Node {
  return node(I32, simdOpcode(100), vector);
}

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
