// Truth values as lanes of all ones or all zeros.
import { bytesOf, type Expression, isFloat } from "@bfsim/behaviour";
import { type Computation, type Counter, isBuiltIn } from "@bfsim/behaviour/internal";
import { i16x8, i32, i32x4, int, type Node, splat, v128 } from "@bfsim/wasm";
import { compareFloats } from "../floats/comparisons.js";
import { assemble, type Byte, byteMask, constantLanes, repeated } from "./bytes.js";
import { fromScalars, greaterLanes, shapeOf } from "./integer-lanes.js";
import { type LaneSet, NONE } from "./lane-set.js";
import { type Lowering, Unsupported } from "./lowering.js";
import { boundedCount, counterParts } from "./predicates.js";
import type { VectorRegisters } from "./registers.js";

export function splatTruth(truth: Node): Node {
  return i32x4.splat(i32.sub(int(0), truth));
}

/** Makes masks in lanes of the size that suits them, and moves those to lanes of the size that is wanted. */
function resized(lanes: LaneSet, natural: number, size: number, make: (part: LaneSet) => Node): Node {
  if (natural === size) return make(lanes);
  return assemble(
    lanes.split(16 / natural).flatMap((part) => {
      const vector = make(part);
      return part.lanes.flatMap((_, place) =>
        Array.from({ length: size }, (_, byte): Byte => ({ vector, at: place * natural + (byte % natural) })),
      );
    }),
  );
}

/** Compares numbers that belong to the lanes as 16-bit values, which are repeated across any larger lane. */
function numbered(lanes: LaneSet, size: number, scale: number, test: (numbers: Node) => Node): Node {
  const natural = Math.max(size, 2);
  return resized(lanes, natural, size, (part) =>
    test(
      constantLanes(
        part.lanes.flatMap((lane) => repeated(BigInt(Math.max(lane, 0) * scale), natural / 2)),
        2,
      ),
    ),
  );
}

function counterMask(lowering: Lowering, counter: Counter, lanes: LaneSet, size: number): Node {
  const [end, isInverted, lowBits] = lowering.once(counter, "splats", () => {
    const parts = counterParts(lowering, counter);
    return [i16x8.splat(parts.end), splatTruth(parts.isInverted), i16x8.splat(i32.sub(parts.unit, int(1)))];
  });
  return numbered(lanes, size, counter.elementBytes, (offsets) =>
    v128.and(v128.xor(i16x8.greater(end, offsets), isInverted), i16x8.equal(v128.and(offsets, lowBits), splat(0))),
  );
}

function computedMask(lowering: Lowering, computation: Computation, lanes: LaneSet, size: number): Node {
  const { operation, operands } = computation;
  const { name } = operation;
  const [{ type }] = operands;
  if (!isBuiltIn(operation)) throw new Unsupported(name);
  if (type === "bool") {
    const masks = operands.map((operand) => lowering.mask(operand, lanes, size));
    return v128[name as "and" | "or" | "xor" | "not"](...masks);
  }
  return resized(lanes, bytesOf(type), size, (part) => {
    if (isFloat(type)) return compareFloats(lowering, computation, part);
    const [a, b] = operands.map((operand) => lowering.vector(operand, part));
    if (name === "equal") return shapeOf(bytesOf(type)).equal(a, b);
    return name === "greater" ? greaterLanes(type, a, b) : v128.not(greaterLanes(type, b, a));
  });
}

export function maskOf(
  lowering: Lowering,
  registers: VectorRegisters,
  truths: Expression,
  lanes: LaneSet,
  size: number,
): Node {
  const laneOfByte = (byte: number): number => lanes.lanes[Math.floor(byte / size)] ?? NONE;
  const isOfFloats = truths.kind === "computation" && isFloat(truths.operands[0].type);
  if (truths.kind === "constant") return splat(truths.value ? -1 : 0);
  if (!truths.varies && !isOfFloats) return lowering.once(truths, "splat", () => splatTruth(lowering.scalar(truths)));
  switch (truths.kind) {
    case "lanes":
      return registers.mask(truths, lanes, size);
    case "counter":
      return counterMask(lowering, truths, lanes, size);
    case "laneConstants":
      return byteMask((byte) => laneOfByte(byte) !== NONE && truths.valueAt(laneOfByte(byte)) === true);
    case "leading": {
      const bound = lowering.once(truths, "bound", () => i16x8.splat(boundedCount(lowering, truths.operands[0])));
      return numbered(lanes, size, 1, (numbers) => i16x8.greater(bound, numbers));
    }
    case "computation":
      return computedMask(lowering, truths, lanes, size);
    case "selection": {
      const [condition, ifTrue, ifFalse] = truths.operands;
      const [whenTrue, whenFalse] = lanes.sidesOf(truths);
      return v128.select(
        lowering.mask(ifTrue, whenTrue, size),
        lowering.mask(ifFalse, whenFalse, size),
        lowering.mask(condition, lanes, size),
      );
    }
    case "rearrangement": {
      const isFrom = (source: number, lane: number): boolean => lane !== NONE && truths.source(lane) === source;
      const parts = truths.operands.flatMap((operand, source) => {
        const taken = lanes.map((lane) => (isFrom(source, lane) ? truths.lane(lane) : NONE));
        return taken.filled.length > 0 ? { mask: lowering.mask(operand, taken, size), source } : [];
      });
      return parts.slice(1).reduce(
        (others, { mask, source }) =>
          v128.select(
            mask,
            others,
            byteMask((byte) => isFrom(source, laneOfByte(byte))),
          ),
        parts[0]?.mask ?? splat(0),
      );
    }
    case "readable":
      for (const place of lanes.filled) lowering.scalar(truths, lanes.at([place]));
      return splat(-1);
    default: {
      const each = lanes.lanes.map((lane, place) =>
        lane === NONE ? int(0) : i32.sub(int(0), lowering.scalar(truths, lanes.at([place]))),
      );
      return resized(lanes, 1, size, () => fromScalars(each, 1));
    }
  }
}
