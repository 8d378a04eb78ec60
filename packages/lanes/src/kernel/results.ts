import { bytes, combine, i32, i32x4, int, interleave, type Node, type Quad, quad, splat, v128 } from "@bfsim/simd";
import type { Condition, Expression, Operation } from "../expression.js";
import type { Part, Plan } from "../plan.js";
import { FORMAT_BYTES, type Lanes } from "../views.js";
import { type Chunk, NONE, type Registers, swizzle } from "./registers.js";

/** A tier's arithmetic. Only lanes where `active` is set, or all if it is absent, may raise flags. */
export type Compute = (operation: Operation, operands: Quad[], active: Node | undefined) => Quad;

/** What a chunk of a register is to become. */
export interface Result {
  readonly view: Lanes;
  /** Of the chunk, within its register. */
  readonly start: number;
  readonly chunk: Chunk;
  value: Node;
}

/** Turns a plan's expressions into the new value of each chunk that one row writes. */
export class Results {
  readonly #registers: Registers;
  readonly #row: Node;
  readonly #compute: Compute;
  readonly #results = new Map<Node, Result>();

  constructor({ parts, cpu }: Plan, registers: Registers, row: Node, compute: Compute) {
    this.#registers = registers;
    this.#row = row;
    this.#compute = compute;
    for (const part of parts)
      for (const [start, laneOfByte] of lanesByChunk(part)) this.#assign(part, start, laneOfByte);
    for (const { to, clearFrom = cpu.vectorBytes } of parts) {
      for (let start = clearFrom & ~15; start < cpu.vectorBytes; start += 16) {
        const result = this.#resultAt(to, start);
        result.value =
          start >= clearFrom
            ? splat(0)
            : v128.and(
                result.value,
                byteMask((byte) => start + byte < clearFrom),
              );
      }
    }
  }

  /** Results that share sources are neighbours: the first chunk of each register, then the second of each. */
  get all(): Result[] {
    return [...this.#results.values()].sort((a, b) => a.start - b.start);
  }

  #resultAt(view: Lanes, start: number): Result {
    const chunk = this.#registers.chunk(view, start);
    const result = this.#results.get(chunk.contents) ?? { view, start, chunk, value: chunk.contents };
    this.#results.set(chunk.contents, result);
    return result;
  }

  #assign(part: Part, start: number, laneOfByte: readonly number[]): void {
    const masks = part.when ? [this.#condition(part.when, laneOfByte)] : [];
    if (laneOfByte.includes(NONE)) masks.push(byteMask((byte) => laneOfByte[byte] !== NONE));
    const value = this.#chunkValue(part, laneOfByte);
    const result = this.#resultAt(part.to, start);
    result.value = masks.length > 0 ? v128.select(value, result.value, combine(masks, v128.and)) : value;
  }

  #chunkValue({ to: { elementBytes: size }, value, when }: Part, laneOfByte: readonly number[]): Node {
    const lanes = [...new Set(laneOfByte)].filter((lane) => lane !== NONE);
    const computed = (four: readonly number[]): Quad =>
      this.#value(value, four, when && this.#condition(when, bytesOfQuad(four)));
    if (size === 2 && lanes.length === 8) {
      return interleave(
        computed(lanes.filter((_, at) => at % 2 === 0)),
        computed(lanes.filter((_, at) => at % 2 === 1)),
      );
    }
    const pieces = [];
    for (let first = 0; first < lanes.length; first += 4) {
      const four = [0, 1, 2, 3].map((at) => lanes[first + at] ?? NONE);
      const pattern = laneOfByte.map((lane, byte) =>
        lane !== NONE && four.includes(lane) ? 4 * four.indexOf(lane) + 4 - size + (byte % size) : NONE,
      );
      pieces.push(swizzle(computed(four).top, pattern));
    }
    return combine(pieces, v128.or);
  }

  #value(expression: Expression, lanes: readonly number[], active: Node | undefined): Quad {
    if (expression.kind === "lanes") return this.#registers.gather(expression, lanes);
    if (expression.kind === "constant") {
      const bits = expression.bits << (32 - 8 * FORMAT_BYTES[expression.format]);
      return quad(splat(bits), bits === 0 ? [] : undefined);
    }
    const operands = expression.operands.map((operand) => this.#value(operand, lanes, active));
    if (expression.kind === "computation") {
      // An unused lane may hold a constant or a row's value, and must not raise flags for it.
      const used = lanes.includes(NONE) ? [byteMask((byte) => lanes[byte >> 2] !== NONE)] : [];
      const masks = active ? [active, ...used] : used;
      return this.#compute(expression.operation, operands, masks.length > 0 ? combine(masks, v128.and) : undefined);
    }
    const [ifTrue, ifFalse] = operands;
    const mask = this.#condition(expression.condition, bytesOfQuad(lanes));
    const bits = ifFalse.bits === splat(0) ? v128.and(ifTrue.bits, mask) : v128.select(ifTrue.bits, ifFalse.bits, mask);
    return quad(bits, [...ifTrue.origins, ...ifFalse.origins]);
  }

  #condition(condition: Condition, laneOfByte: readonly number[]): Node {
    if (condition.kind === "bits") return this.#registers.mask(condition, laneOfByte);
    if ("first" in condition) {
      if (condition.kind === "fromLane") return byteMask((byte) => laneOfByte[byte] >= condition.first);
      return i32x4.splat(i32.sub(i32.less(this.#row, int(condition.first)), int(1)));
    }
    const masks = condition.conditions.map((operand) => this.#condition(operand, laneOfByte));
    return condition.kind === "not"
      ? v128.not(masks[0])
      : combine(masks, condition.kind === "all" ? v128.and : v128.or);
  }
}

function byteMask(isSet: (byte: number) => boolean): Node {
  return bytes(Array.from({ length: 16 }, (_, byte) => (isSet(byte) ? 0xff : 0)));
}

function bytesOfQuad(lanes: readonly number[]): number[] {
  return lanes.flatMap((lane) => [lane, lane, lane, lane]);
}

/** For each chunk that a part writes, by its first byte: the lane that each of its bytes belongs to. */
function lanesByChunk({ to, count }: Part): Map<number, number[]> {
  const chunks = new Map<number, number[]>();
  for (let lane = 0; lane < count; lane++) {
    const offset = to.element(lane) * to.elementBytes;
    const laneOfByte = chunks.get(offset & ~15) ?? new Array<number>(16).fill(NONE);
    chunks.set(offset & ~15, laneOfByte.fill(lane, offset & 15, (offset & 15) + to.elementBytes));
  }
  return chunks;
}
