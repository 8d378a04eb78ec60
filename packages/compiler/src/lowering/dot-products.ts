// Integer dot products. The factors of a lane are packed into that lane, as they mostly are already in their register,
// and the even and the odd ones are then multiplied at twice their width.
import { bytesOf, type Expression, isSigned, type Lanes, type Type } from "@bfsim/behaviour";
import type { Computation } from "@bfsim/behaviour/internal";
import { combine } from "@bfsim/simd";
import { i16x8, i32x4, i64x2, int, type Node, v128 } from "@bfsim/wasm";
import { assemble, byteMask, repeated, splatConstant, ZERO } from "./bytes.js";
import type { LaneSet } from "./lane-set.js";
import type { Lowering } from "./lowering.js";

/** An outer product's factor is zero where its predicate is false. Whole vectors of those are masked at once. */
function unmasked(factor: Expression): { value: Expression; predicate?: Lanes } {
  if (factor.kind !== "selection") return { value: factor };
  const [predicate, value, otherwise] = factor.operands;
  const isMasked = predicate.kind === "lanes" && value.kind === "lanes" && otherwise.kind === "constant";
  return isMasked && otherwise.value === 0n ? { value, predicate } : { value: factor };
}

/** Lanes of `size` bytes, each holding its own factors and then zeros. */
function packed(lowering: Lowering, factors: readonly Expression[], lanes: LaneSet, size: number): Node {
  const width = bytesOf(factors[0].type);
  const parts = factors.map(unmasked);
  const sources = parts.map(({ value }) => lowering.bytes(value, lanes, size));
  const vector = assemble(
    lanes.lanes.flatMap((_, place) => [
      ...sources.flatMap((bytes) => bytes.slice(place * width, (place + 1) * width)),
      ...repeated(ZERO, size - width * factors.length),
    ]),
  );
  const predicates = parts.flatMap(({ predicate }) => predicate ?? []);
  const active = predicates.length === parts.length && lowering.packedMask(predicates, lanes, size, width);
  if (active) return v128.and(vector, active);
  const inactive = parts.flatMap(({ predicate }, way) => {
    const ownBytes = byteMask((at) => Math.floor((at % size) / width) === way);
    return predicate ? v128.andNot(ownBytes, lowering.mask(predicate, lanes, size)) : [];
  });
  return inactive.length > 0 ? v128.andNot(vector, combine(inactive, v128.or)) : vector;
}

function evenAndOdd(vector: Node, type: Type): [even: Node, odd: Node] {
  const width = bytesOf(type);
  const [shape, bits] = [width === 1 ? i16x8 : i32x4, int(8 * width)];
  if (isSigned(type)) {
    return [shape.shiftRightSigned(shape.shiftLeft(vector, bits), bits), shape.shiftRightSigned(vector, bits)];
  }
  return [v128.and(vector, splatConstant(width === 1 ? 0xffn : 0xffffn, 2 * width)), shape.shiftRight(vector, bits)];
}

/** The terms that two packed vectors add to lanes of `size` bytes. */
function termsOf(a: Node, b: Node, [first, second]: readonly Type[], size: number): Node[] {
  if (first === "i16" && second === "i16" && size === 4) return [i32x4.dot(a, b)];
  const [ofA, ofB] = [evenAndOdd(a, first), evenAndOdd(b, second)];
  const multiply = bytesOf(first) === 2 ? i32x4.mul : size === 2 ? i16x8.mul : i32x4.dot;
  const products = ofA.map((factors, parity) => multiply(factors, ofB[parity]));
  if (size < 8) return products;
  // Any product fits 32 bits. Adding 2³¹ makes a signed one unsigned, which is cheaper to extend.
  const bias = isSigned(first) || isSigned(second) ? 1n << 31n : 0n;
  const terms = products.flatMap((product) => {
    const biased = bias ? v128.xor(product, splatConstant(bias, 4)) : product;
    return [v128.and(biased, splatConstant(0xffff_ffffn, 8)), i64x2.shiftRight(biased, int(32))];
  });
  return bias ? [...terms, splatConstant(-4n * bias, 8)] : terms;
}

/** Up to 16 bytes of sums. */
export function dotProductLanes(lowering: Lowering, { operands, type }: Computation, lanes: LaneSet): Node {
  const [addend, ...factors] = operands;
  const size = bytesOf(type);
  const ways = factors.length / 2;
  const sides = [factors.slice(0, ways), factors.slice(ways)];
  const types = sides.map(([factor]) => factor.type);
  const perLane = size / bytesOf(types[0]);
  const terms: Node[] = [];
  for (let way = 0; way < ways; way += perLane) {
    const [a, b] = sides.map((side) => packed(lowering, side.slice(way, way + perLane), lanes, size));
    terms.push(...termsOf(a, b, types, size));
  }
  const { add } = size === 2 ? i16x8 : size === 4 ? i32x4 : i64x2;
  return add(lowering.vector(addend, lanes), combine(terms, add));
}
