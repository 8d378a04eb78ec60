// Truth values as the bits of words, which is how predicates are written and searched.
import { bytesOf, type Expression } from "@bfsim/behaviour";
import { type Counter, inputsOf, isBuiltIn, type Reduction } from "@bfsim/behaviour/internal";
import { byteSigns, either, i32, i64, int, loadInt, loadLong, long, type Node, toI32, toI64 } from "@bfsim/wasm";
import { LaneSet } from "./lane-set.js";
import type { Lowering } from "./lowering.js";
import type { VectorRegisters } from "./registers.js";

/** A bit for each of `count` elements. */
export function elementBits(count: number, spacing: number): bigint {
  return ((1n << BigInt(count * spacing)) - 1n) / ((1n << BigInt(spacing)) - 1n);
}

/** The size of the lanes that truth values come from most cheaply. */
export function naturalSize(truths: Expression): number {
  if (truths.type !== "bool") return Math.min(bytesOf(truths.type), 8);
  if ("elementBytes" in truths) return truths.elementBytes;
  return Math.max(1, ...inputsOf(truths).map((input) => (input.varies ? naturalSize(input) : 1)));
}

/** The parts of a predicate-as-counter, as `I32`. */
export function counterParts(lowering: Lowering, { number }: Counter): { unit: Node; end: Node; isInverted: Node } {
  const { surroundings } = lowering;
  return lowering.once(surroundings, `counter ${number}`, () => {
    const { cpu } = surroundings;
    const { address, offset } = surroundings.locate(cpu.readP(number));
    const counter = loadInt.halfword(address, offset);
    const unit = i32.and(i32.and(counter, i32.sub(int(0), counter)), int(15));
    const end = i32.shiftRight(i32.xor(i32.and(counter, int(8 * cpu.vectorBytes - 1)), unit), int(1));
    // A counter with no size has no active element.
    return { unit, end: either(unit, end, int(0)), isInverted: either(unit, i32.shiftRight(counter, int(15)), int(0)) };
  });
}

/** All the bits below a signed `I32` of any size. */
function bitsBelow(bound: Node): Node {
  const some = i64.sub(i64.shiftLeft(long(1), toI64.unsigned(bound)), long(1));
  return either(i32.greater(bound, int(63)), long(-1), either(i32.greater(bound, int(0)), some, long(0)));
}

/** The count of a `leading`, cut to more than any instruction has lanes. */
export function boundedCount(lowering: Lowering, count: Expression): Node {
  const value = lowering.scalar(count);
  return either(i32.lessUnsigned(value, int(0x4000)), value, int(0x4000));
}

export function bitsOfTruths(
  lowering: Lowering,
  registers: VectorRegisters,
  truths: Expression,
  [first, count, spacing]: readonly number[],
): Node {
  const all = long(elementBits(count, spacing));
  const of = (operand: Expression): Node => lowering.bits(operand, first, count, spacing);
  const lanes = LaneSet.range(first, count);
  if (!truths.varies) return either(lowering.scalar(truths), all, long(0));
  if (truths.kind === "leading") {
    const [bound] = truths.operands;
    return i64.and(bitsBelow(i32.mul(i32.sub(boundedCount(lowering, bound), int(first)), int(spacing))), all);
  }
  if (truths.kind === "lanes" && truths.rowStep === 0) {
    const bit = (lane: number): number => truths.element(lane) * truths.elementBytes;
    if (bit(first) % 8 === 0 && lanes.lanes.every((lane, at) => bit(lane) === bit(first) + at * spacing)) {
      const { address, offset } = registers.startOf(truths);
      return i64.and(loadLong.whole(address, offset + bit(first) / 8), all);
    }
  }
  // The flags of a floating-point comparison depend on the conditions around it, which only masks follow.
  if (truths.kind === "selection" && !hasComparison(truths)) {
    const [condition, ifTrue, ifFalse] = truths.operands.map(of);
    return i64.xor(ifFalse, i64.and(condition, i64.xor(ifTrue, ifFalse)));
  }
  if (truths.kind === "computation" && isBuiltIn(truths.operation) && truths.operands[0].type === "bool") {
    const { name } = truths.operation;
    const [a, b] = truths.operands.map(of);
    return name === "not" ? i64.xor(a, all) : i64[name as "and" | "or" | "xor"](a, b);
  }
  return bitsOfMasks(lowering, truths, lanes, spacing);
}

export function bitsOfMasks(lowering: Lowering, truths: Expression, lanes: LaneSet, spacing: number): Node {
  const parts = lanes
    .split(16 / spacing)
    .map((part, at) => i64.shiftLeft(toI64.unsigned(byteSigns(lowering.mask(truths, part, spacing))), long(16 * at)));
  return i64.and(
    parts.reduce((a, b) => i64.or(a, b)),
    long(elementBits(lanes.length, spacing)),
  );
}

function hasComparison(truths: Expression): boolean {
  return truths.varies && (truths.type !== "bool" || inputsOf(truths).some(hasComparison));
}

/** Each word of `count` truth values, with the number of its first lane and how many it has. */
function wordsOf(lowering: Lowering, truths: Expression, count: number, spacing: number): [Node, number, number][] {
  const perWord = 64 / spacing;
  return Array.from({ length: Math.ceil(count / perWord) }, (_, word) => {
    const [first, length] = [word * perWord, Math.min(perWord, count - word * perWord)];
    return [lowering.bits(truths, first, length, spacing), first, length];
  });
}

export function allTrue(lowering: Lowering, truths: Expression, count: number): Node {
  if (!truths.varies) return lowering.scalar(truths);
  if (truths.kind === "counter") {
    const { unit, end, isInverted } = counterParts(lowering, truths);
    const reachesAll = either(isInverted, i32.isZero(end), i32.greater(end, int((count - 1) * truths.elementBytes)));
    return i32.and(reachesAll, i32.atLeast(int(truths.elementBytes), unit));
  }
  const spacing = naturalSize(truths);
  const missing = wordsOf(lowering, truths, count, spacing).map(([word, , length]) =>
    i64.xor(word, long(elementBits(length, spacing))),
  );
  return i64.isZero(missing.reduce((a, b) => i64.or(a, b)));
}

export function search(lowering: Lowering, { by, operands: [truths], count }: Reduction): Node {
  const spacing = naturalSize(truths);
  const words = wordsOf(lowering, truths, count, spacing);
  const inLanes = (bits: Node): Node => i32.shiftRight(toI32.wrap(bits), int(Math.log2(spacing)));
  if (by === "count") return toI32.wrap(words.map(([word]) => i64.ones(word)).reduce((a, b) => i64.add(a, b)));
  if (by === "first") {
    return words.reduceRight(
      (later, [word, first]) => either(i64.isZero(word), later, i32.add(inLanes(i64.trailingZeros(word)), int(first))),
      int(count),
    );
  }
  return words.reduce((earlier, [word, first]) => {
    const last = inLanes(i64.sub(long(63), i64.leadingZeros(word)));
    return either(i64.isZero(word), earlier, i32.add(last, int(first + 1)));
  }, int(0));
}
