import { bytesOf, type Expression } from "@bfsim/behaviour";
import type { LookUp } from "@bfsim/behaviour/internal";
import { combine } from "@bfsim/simd";
import { bytes, either, extractLane, i8x16, i32, i64, int, long, type Node, toI32, v128 } from "@bfsim/wasm";
import { Field } from "../workspace-layout.js";
import { assemble, splatConstant } from "./bytes.js";
import { fromScalars, greaterLanes, shapeOf } from "./integer-lanes.js";
import { integerConstant, loadScalar } from "./integers.js";
import { LaneSet } from "./lane-set.js";
import { is64, type Location, type Lowering, Unsupported } from "./lowering.js";

/** Up to here, swizzling each 16 bytes of a table is quicker than loading each lane. */
const LARGEST_SWIZZLED = 128;

function tableVectors(lowering: Lowering, { operands: [table], count, type }: LookUp): Node[] {
  const size = bytesOf(type);
  const parts = LaneSet.range(0, count).split(16 / size);
  if (type !== "bool") return parts.map((part) => lowering.vector(table, part));
  return parts.map((part) => v128.and(lowering.mask(table, part, 1), splatConstant(1n, 1)));
}

/** Copies the table to the workspace, which no program can see. */
function storedTable(lowering: Lowering, lookUp: LookUp): Location {
  const { surroundings } = lowering;
  const room = lowering.once(surroundings, "tables", () => ({ next: Field.table as number }));
  return lowering.once(lookUp.operands[0], `table ${lookUp.count}`, () => {
    const vectors = tableVectors(lowering, lookUp);
    const start = surroundings.field(room.next);
    room.next += 16 * vectors.length;
    if (room.next > Field.sink) throw new Unsupported("so large a table");
    for (const [at, vector] of vectors.entries())
      surroundings.body.store(start.address, start.offset + 16 * at, vector);
    return start;
  });
}

function entryAt(lowering: Lowering, lookUp: LookUp, index: Node): Node {
  const { type, count } = lookUp;
  const { address, offset } = storedTable(lowering, lookUp);
  const isLong = is64(lookUp.operands[1].type);
  const isWithin = isLong ? i64.lessUnsigned(index, long(count)) : i32.lessUnsigned(index, int(count));
  const place = i32.mul(either(isWithin, isLong ? toI32.wrap(index) : index, int(0)), int(bytesOf(type)));
  return either(isWithin, loadScalar(type, { address: i32.add(address, place), offset }), integerConstant(type, 0));
}

export function lookUpScalar(lowering: Lowering, lookUp: LookUp, lane: LaneSet): Node {
  return entryAt(lowering, lookUp, lowering.scalar(lookUp.operands[1], lane));
}

export function lookUpLanes(lowering: Lowering, lookUp: LookUp, lanes: LaneSet): Node {
  const { type, count } = lookUp;
  const [, index] = lookUp.operands;
  const size = bytesOf(type);
  const indexSize = bytesOf(index.type);
  shapeOf(size);
  if (count * size <= LARGEST_SWIZZLED && (count * size) % 16 === 0 && type !== "bool" && indexSize <= size) {
    const places = bytePlaces(lowering, index, lanes, size, count);
    const parts = tableVectors(lowering, lookUp).map((vector, at) =>
      v128.swizzle(vector, at === 0 ? places : i8x16.sub(places, splatConstant(BigInt(16 * at), 1))),
    );
    return combine(parts, v128.or);
  }
  const indexes = lanes.split(16 / indexSize).flatMap((part) => {
    const vector = lowering.vector(index, part);
    return part.lanes.map((_, place) => extractLane(vector, indexSize, place));
  });
  return fromScalars(
    indexes.map((each) => entryAt(lowering, lookUp, each)),
    size,
  );
}

/** For each byte of the result, its place in the table, or one past the table. */
function bytePlaces(lowering: Lowering, index: Expression, lanes: LaneSet, size: number, count: number): Node {
  const indexes = lowering.vector(index, lanes);
  if (size === 1) return indexes;
  const indexSize = bytesOf(index.type);
  const limit = splatConstant(BigInt(count), indexSize);
  const bounded = v128.select(limit, indexes, greaterLanes(index.type, indexes, limit));
  const spread = assemble(
    Array.from({ length: 16 }, (_, at) => ({ vector: bounded, at: Math.floor(at / size) * indexSize })),
  );
  return i8x16.add(
    i8x16.shiftLeft(spread, int(Math.log2(size))),
    bytes(Array.from({ length: 16 }, (_, at) => at % size)),
  );
}
