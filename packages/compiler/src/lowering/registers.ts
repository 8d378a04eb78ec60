// Reading the lanes of vector registers.
import { bytesOf, type Lanes } from "@bfsim/behaviour";
import { addressOf } from "@bfsim/behaviour/internal";
import { bytes, i8x16, i16x8, i32, i32x4, int, load, loadInt, type Node, v128 } from "@bfsim/wasm";
import { assemble, type Byte, bytesOfVector, repeated } from "./bytes.js";
import { type LaneSet, NONE } from "./lane-set.js";
import type { Location, Lowering, VectorPart } from "./lowering.js";

export const SPLAT_LOADS = { 1: "splat8", 2: "splat16", 4: "splat32", 8: "splat64" } as const;

/** Where a view's element 0 is in the current row. Two views of one register have the same `name`. */
export interface Start extends Location {
  readonly name: string;
  /** The offset that `name` stands for. */
  readonly origin: number;
}

/** The vector registers of one instruction. */
export class VectorRegisters {
  readonly #lowering: Lowering;
  /** What has been loaded from each 16 bytes of each register. */
  readonly #loads = new Map<string, Node[]>();
  /** Where those vectors come from that are 16 bytes of a Z register as it is. */
  readonly parts = new Map<Node, Omit<VectorPart, "laneBits">>();

  constructor(lowering: Lowering) {
    this.#lowering = lowering;
  }

  get loads(): Node[] {
    return [...this.#loads.values()].flat();
  }

  /** What a store to this byte of a view could spoil. */
  loadsAround(view: Lanes, byte: number): Node[] {
    return this.#loads.get(chunkName(this.startOf(view), byte)) ?? [];
  }

  startOf(view: Lanes): Start {
    const lowering = this.#lowering;
    const { cpu, row } = lowering.surroundings;
    const own = addressOf(cpu, view, "read");
    // The members of a group in ZA share one address, and differ by their offsets.
    const base = view.displacement ? cpu.za : own;
    const rowBytes = view.type === "bool" ? 0 : view.rowStep * view.elementBytes;
    const { address, offset } = lowering.once(view.displacement ?? this, `start ${base} ${rowBytes}`, () => {
      const location = lowering.surroundings.locate(base);
      let moved = location.address;
      if (view.displacement) moved = i32.add(moved, lowering.scalar(view.displacement));
      if (rowBytes !== 0) moved = i32.add(moved, i32.mul(row, int(rowBytes)));
      return { address: moved, offset: location.offset };
    });
    return { address, offset: offset + own - base, name: `${base}`, origin: offset };
  }

  /** The 16 bytes that hold a byte of a view. */
  chunk(view: Lanes, byte: number): Node {
    const mirror = byte < 16 && view.rowStep === 0 ? this.#lowering.surroundings.mirror(view, "read") : undefined;
    const vector = mirror ?? this.#load(view, byte & ~15, "whole");
    if (view.file === "z" && view.rowStep === 0) this.parts.set(vector, { register: view.number, start: byte & ~15 });
    return vector;
  }

  bytes(view: Lanes, { lanes }: LaneSet, spacing: number): Byte[] {
    const size = bytesOf(view.type);
    const offsets = lanes.map((lane) => (lane === NONE ? NONE : view.element(lane) * size));
    const first = offsets.find((offset) => offset !== NONE) ?? 0;
    const isBroadcast =
      size < 16 && offsets.length > 1 && offsets.every((offset) => offset === first || offset === NONE);
    if (view.rowStep !== 0 ? view.rows === 1 : isBroadcast && first >= 16) {
      // Both lanes of a pair come from one load, which one check of their range then covers.
      const width = (size < 4 && spacing === 4 && (view.rowStep * size) % 4 === 0 ? 4 : size) as 1 | 2 | 4 | 8;
      const vector = this.#load(view, first - (first % width), SPLAT_LOADS[width]);
      return lanes.flatMap((_, place) =>
        bytesOfVector(vector, size, ((place * spacing) & 15 & -width) + (first % width)),
      );
    }
    return offsets.flatMap((offset): Byte[] =>
      offset === NONE ? repeated(undefined, size) : bytesOfVector(this.chunk(view, offset), size, offset & 15),
    );
  }

  /** One bit of a view of truth values, as 0 or 1. */
  bit(view: Lanes, lane: number): Node {
    return i32.and(this.#restOfByte(view, view.element(lane) * view.elementBytes), int(1));
  }

  /** The bits of a predicate from one in the current row to the end of its byte. */
  #restOfByte(view: Lanes, fixed: number): Node {
    const { elementBytes, rowStep } = view;
    const { address, offset } = this.startOf(view);
    const bit =
      rowStep === 0
        ? int(fixed)
        : i32.add(i32.mul(this.#lowering.surroundings.row, int(rowStep * elementBytes)), int(fixed));
    const byte = loadInt.byte(i32.add(address, i32.shiftRight(bit, int(3))), offset);
    return i32.shiftRight(byte, i32.and(bit, int(7)));
  }

  /** All ones in each lane whose bit is set. */
  mask(view: Lanes, { lanes }: LaneSet, size: number): Node {
    if (view.rowStep !== 0) {
      const anyLane = anyOf(lanes);
      const key = `bit ${this.startOf(view).name} ${view.element(anyLane) * view.elementBytes} ${view.rowStep * view.elementBytes}`;
      return this.#lowering.once(this, key, () => i32x4.splat(i32.sub(int(0), this.bit(view, anyLane))));
    }
    const bits = bitsOfBytes([view], lanes, size, size);
    if (size > 1 && bits.every((bit) => bit >> 4 === bits[0] >> 4)) {
      const wanted = bytes(bits.map((bit, at) => ((1 << (bit & 15)) >> (8 * (at & 1))) & 0xff));
      return i16x8.equal(v128.and(this.#load(view, 2 * (bits[0] >> 4), "splat16"), wanted), wanted);
    }
    return this.#maskOfBits(view, bits);
  }

  /** As in `Lowering`. The views must be of one predicate, and those of a row must lie in one of its bytes. */
  packedMask(views: readonly Lanes[], { lanes }: LaneSet, size: number, width: number): Node | undefined {
    const [first] = views;
    const rowBitsOf = ({ rowStep, elementBytes }: Lanes): number => rowStep * elementBytes;
    const rowBits = rowBitsOf(first);
    const isAlike = (view: Lanes): boolean =>
      view.file === "p" && view.number === first.number && rowBitsOf(view) === rowBits;
    if (!views.every(isAlike)) return undefined;
    const bits = bitsOfBytes(views, lanes, size, width);
    if (rowBits === 0) return this.#maskOfBits(first, bits);
    const isWithinByte = 8 % rowBits === 0 && bits.every((bit) => bit < rowBits);
    if (!isWithinByte) return undefined;
    return this.#lowering.once(first, `packed ${bits}`, () => {
      const wanted = bytes(bits.map((bit) => 1 << bit));
      return i8x16.equal(v128.and(i8x16.splat(this.#restOfByte(first, 0)), wanted), wanted);
    });
  }

  /** All ones in each byte whose bit of a predicate is set. */
  #maskOfBits(view: Lanes, bits: readonly number[]): Node {
    const wanted = bytes(bits.map((bit) => 1 << (bit & 7)));
    // A load that is no wider than the store before it is served from the host's store buffer.
    const holders = assemble(
      bits.map((bit) => ({ vector: this.#load(view, 8 * (bit >> 6), "low64"), at: (bit >> 3) & 7 })),
    );
    return i8x16.equal(v128.and(holders, wanted), wanted);
  }

  #load(view: Lanes, byte: number, kind: keyof typeof load): Node {
    const start = this.startOf(view);
    return this.#lowering.once(start.address, `${kind} ${start.offset + byte}`, () => {
      const loaded = load[kind](start.address, start.offset + byte);
      const name = chunkName(start, byte);
      this.#loads.set(name, [...(this.#loads.get(name) ?? []), loaded]);
      return loaded;
    });
  }
}

function anyOf(lanes: readonly number[]): number {
  return lanes.find((lane) => lane !== NONE) ?? 0;
}

/** The bit that governs each of 16 bytes, in lanes of `size` bytes of which each view has `width`. */
function bitsOfBytes(views: readonly Lanes[], lanes: readonly number[], size: number, width: number): number[] {
  const anyLane = anyOf(lanes);
  return Array.from({ length: 16 }, (_, byte) => {
    const lane = lanes[Math.floor(byte / size)] ?? NONE;
    const view = views[Math.floor((byte % size) / width)] ?? views[0];
    return view.element(lane === NONE ? anyLane : lane) * view.elementBytes;
  });
}

export function chunkName({ name, offset, origin }: Start, byte: number): string {
  return `${name} ${(offset - origin + byte) >> 4}`;
}
