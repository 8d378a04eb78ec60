import {
  bytes,
  combine,
  evenLanes,
  i8x16,
  i16x8,
  i32,
  i32x4,
  int,
  load,
  loadInt,
  type Node,
  oddLanes,
  type Quad,
  quad,
  v128,
} from "@bfsim/simd";
import type { Plan } from "../plan.js";
import type { Bits, Lanes } from "../views.js";
import type { Signature } from "./signature.js";

/** In a list of lanes or of bytes, a place that nothing fills. A swizzle gives zero for it. */
export const NONE = 0x80_00;

/** Where 16 bytes of a register are in the current row. */
export interface Chunk {
  readonly address: Node;
  readonly offset: number;
  readonly contents: Node;
}

export function swizzle(vector: Node, pattern: readonly number[]): Node {
  if (pattern.every((from, to) => from === to)) return vector;
  return v128.swizzle(vector, bytes(pattern.map((from) => (from === NONE ? 0x80 : from))));
}

/** The registers of a plan, as a kernel reads them. */
export class Registers {
  readonly #plan: Plan;
  readonly #signature: Signature;
  readonly #parameters: readonly Node[];
  readonly #row: Node;
  readonly #made = new Map<string, Node>();
  readonly #loadsByChunk = new Map<string, Node[]>();

  constructor(plan: Plan, signature: Signature, parameters: readonly Node[], row: Node) {
    this.#plan = plan;
    this.#signature = signature;
    this.#parameters = parameters;
    this.#row = row;
  }

  /** Every vector that has been loaded. */
  get loads(): Node[] {
    return [...this.#loadsByChunk.values()].flat();
  }

  /** The chunk that holds a view's byte. */
  chunk(view: Lanes, byte: number): Chunk {
    return this.#load(view, byte & ~15, "whole");
  }

  /** Four lanes of a view, moved to the tops of 32-bit lanes. */
  gather(view: Lanes, lanes: readonly number[]): Quad {
    const { elementBytes: size } = view;
    const offsets = lanes.map((lane) => (lane === NONE ? NONE : view.element(lane) * size));
    if (view.rowStep !== 0) {
      // Both halves of a pair come from one load, which one check then covers.
      const width = this.#plan.rowBytes(view) % 4 === 0 ? 4 : size;
      const { contents } = this.#load(
        view,
        offsets[0] - (offsets[0] % width),
        width === 4 ? "splat32" : width === 2 ? "splat16" : "splat8",
      );
      return place(
        contents,
        [0, 4, 8, 12].map((lane) => lane + (offsets[0] % width)),
        size,
      );
    }
    const starts = new Set(offsets.filter((offset) => offset !== NONE).map((offset) => offset & ~15));
    const pieces = [...starts].map((start) => {
      const within = offsets.map((offset) => ((offset & ~15) === start ? offset & 15 : NONE));
      return place(this.chunk(view, start).contents, within, size);
    });
    if (pieces.length === 1) return pieces[0];
    return quad(
      combine(
        pieces.map((piece) => piece.bits),
        v128.or,
      ),
    );
  }

  /** All ones in each byte whose lane's bit is set. Bytes with no lane are unspecified. */
  mask(view: Bits, laneOfByte: readonly number[]): Node {
    const address = this.#parameters[this.#signature.parameterOf(view)];
    const { element, elementBytes, rowStep } = view;
    if (rowStep !== 0) {
      return this.#once(
        `bit ${this.#signature.parameterOf(view)} ${element(0) * elementBytes} ${rowStep * elementBytes}`,
        () => {
          const bit = i32.add(i32.mul(this.#row, int(rowStep * elementBytes)), int(element(0) * elementBytes));
          const byte = loadInt.byte(i32.add(address, i32.shiftRight(bit, int(3))), 0);
          return i32x4.splat(i32.sub(int(0), i32.and(i32.shiftRight(byte, i32.and(bit, int(7))), int(1))));
        },
      );
    }
    const anyLane = laneOfByte.find((lane) => lane !== NONE) as number;
    const bits = laneOfByte.map((lane) => element(lane === NONE ? anyLane : lane) * elementBytes);
    if (bits.every((bit, at) => bit >> 4 === bits[0] >> 4 && bit === bits[at ^ 1])) {
      const wanted = bytes(bits.map((bit, at) => ((1 << (bit & 15)) >> (8 * (at & 1))) & 0xff));
      return i16x8.equal(v128.and(this.#load(view, 2 * (bits[0] >> 4), "splat16").contents, wanted), wanted);
    }
    const wanted = bytes(bits.map((bit) => 1 << (bit & 7)));
    const holders = [...new Set(bits.map((bit) => bit >> 7))].map((chunk) =>
      swizzle(
        this.#load(view, 16 * chunk, "whole").contents,
        bits.map((bit) => (bit >> 7 === chunk ? (bit >> 3) & 15 : NONE)),
      ),
    );
    return i8x16.equal(v128.and(combine(holders, v128.or), wanted), wanted);
  }

  /** The loads that a store to this chunk of the view's register could spoil. */
  loadsOverlapping(view: Lanes, { offset }: Chunk): Node[] {
    return this.#loadsByChunk.get(`${this.#signature.parameterOf(view)} ${offset >> 4}`) ?? [];
  }

  #load(view: Lanes | Bits, byte: number, kind: keyof typeof load): Chunk {
    const parameter = this.#signature.parameterOf(view);
    const rowBytes = view.kind === "lanes" ? this.#plan.rowBytes(view) : 0;
    const inGroup = typeof view.file === "object";
    const offset = byte + (inGroup ? this.#plan.addressOf(view) - this.#plan.cpu.za : 0);
    const address = this.#once(`address ${parameter} ${rowBytes}`, () => {
      const start = this.#parameters[parameter];
      if (inGroup) return i32.add(start, i32.mul(this.#selection(parameter), int(this.#plan.cpu.streamingBytes)));
      return rowBytes === 0 ? start : i32.add(start, i32.mul(this.#row, int(rowBytes)));
    });
    const contents = this.#once(`${kind} ${parameter} ${rowBytes} ${offset}`, () => {
      const loaded = load[kind](address, offset);
      const key = `${parameter} ${offset >> 4}`;
      this.#loadsByChunk.set(key, [...(this.#loadsByChunk.get(key) ?? []), loaded]);
      return loaded;
    });
    return { address, offset, contents };
  }

  /** A ZA group's parameter is followed by its selector's address and its offset. */
  #selection(parameter: number): Node {
    const [selector, offset] = this.#parameters.slice(parameter + 1);
    return i32.and(i32.add(loadInt.word(selector, 0), offset), int(this.#plan.selectionMask));
  }

  #once(key: string, make: () => Node): Node {
    const made = this.#made.get(key) ?? make();
    this.#made.set(key, made);
    return made;
  }
}

/** Moves the elements at these byte offsets of a vector to the tops of four 32-bit lanes. */
function place(vector: Node, offsets: readonly number[], size: number): Quad {
  if (size === 2 && offsets.every((offset, lane) => offset === 4 * lane)) return evenLanes(vector);
  if (size === 2 && offsets.every((offset, lane) => offset === 4 * lane + 2)) return oddLanes(vector);
  const pattern = offsets.flatMap((offset) =>
    [0, 1, 2, 3].map((byte) => (offset === NONE || byte < 4 - size ? NONE : offset + byte - 4 + size)),
  );
  return quad(swizzle(vector, pattern), size === 2 ? [{ vector, laneBits: 16 }] : undefined);
}
