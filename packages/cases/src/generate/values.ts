import { drawFloat, drawTheme, type FloatFormat, type Theme } from "./floats.js";
import { drawCorner, drawIntegerStyle } from "./integers.js";
import type { Random } from "./random.js";

/** What a vector's lanes are: floats, or integers of so many bytes. */
export type LaneKind = FloatFormat | number;

export function laneBytes(kind: LaneKind): number {
  return typeof kind === "number" ? kind : kind.bytes;
}

/** A vector or some memory, as lanes of one size. */
export class Lanes {
  readonly bytes: Uint8Array;
  readonly count: number;
  readonly #size: number;
  readonly #view: DataView;

  constructor(bytes: Uint8Array, size: number) {
    this.bytes = bytes;
    this.count = Math.floor(bytes.length / size);
    this.#size = size;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset);
  }

  get(lane: number): bigint {
    const at = lane * this.#size;
    if (this.#size === 8) return this.#view.getBigUint64(at, true);
    if (this.#size === 4) return BigInt(this.#view.getUint32(at, true));
    return BigInt(this.#size === 2 ? this.#view.getUint16(at, true) : this.bytes[at]);
  }

  /** Keeps the low bits. */
  set(lane: number, value: bigint): void {
    const at = lane * this.#size;
    const low = Number(BigInt.asUintN(32, value));
    if (this.#size === 8) this.#view.setBigUint64(at, value, true);
    else if (this.#size === 4) this.#view.setUint32(at, low, true);
    else if (this.#size === 2) this.#view.setUint16(at, low, true);
    else this.bytes[at] = low;
  }
}

/** Past this many lanes in a case, which only a tile of ZA has, vectors are made of pieces of earlier ones. */
const MOST_DRAWN_LANES = 768;

/** The values of one case. Some echo earlier ones, so that comparisons come out equal and differences small. */
export class Values {
  readonly #random: Random;
  readonly #theme: Theme;
  readonly #generals: bigint[] = [];
  readonly #vectors = new Map<LaneKind, Lanes[]>();
  #drawnLanes = 0;

  constructor(random: Random) {
    this.#random = random;
    this.#theme = drawTheme(random);
  }

  /** For an X register, which may be read as a W register. */
  general(): bigint {
    const random = this.#random;
    const earlier = this.#generals;
    const word = (): bigint => BigInt.asUintN(32, drawCorner(random, 32));
    let value = random.oneIn(3) ? word() | (word() << 32n) : drawCorner(random, 64);
    if (earlier.length > 0 && random.oneIn(2)) {
      value = random.pick(earlier) + BigInt(random.within(random.pick([0, 1, 8, 40, 300])));
    }
    earlier.push(value);
    return BigInt.asUintN(64, value);
  }

  /** `tableLanes` is how many lanes a register has for an instruction that looks them up. */
  vector(kind: LaneKind, length: number, tableLanes = length / laneBytes(kind)): Uint8Array {
    const random = this.#random;
    const size = laneBytes(kind);
    const earlier = this.#vectors.get(kind) ?? [];
    this.#vectors.set(kind, earlier);
    const lanes = new Lanes(new Uint8Array(length), size);
    const model = random.pick(earlier);
    if (this.#drawnLanes > MOST_DRAWN_LANES && earlier.length > 4 && model.bytes.length === length) {
      const cut = size * random.below(lanes.count);
      lanes.bytes.set(model.bytes.subarray(cut));
      lanes.bytes.set(model.bytes.subarray(0, cut), length - cut);
      return lanes.bytes;
    }
    const style = drawIntegerStyle(random);
    const signBit = 1n << BigInt(8 * size - 1);
    for (let lane = 0; lane < lanes.count; lane++) {
      const echoed = lane < (model?.count ?? 0) && random.oneIn(8) ? model.get(lane) : undefined;
      const neighbour = lane > 0 && random.oneIn(24) ? lanes.get(lane - 1) : undefined;
      const echo = echoed ?? neighbour;
      if (echo !== undefined) lanes.set(lane, echo ^ random.pick([0n, 0n, 1n, signBit, signBit]));
      else if (typeof kind !== "number") lanes.set(lane, drawFloat(random, kind, this.#theme));
      else lanes.set(lane, (random.oneIn(8) ? drawCorner : style)(random, 8 * size, tableLanes));
    }
    this.#drawnLanes += lanes.count;
    earlier.push(lanes);
    return lanes.bytes;
  }

  /** Draws a predicate that is all true, all false, ragged, a leading run, or shaped as a predicate-as-counter. */
  predicate(length: number, isCounter: boolean): Uint8Array {
    const random = this.#random;
    const shapes = ["true", "true", "true", "ragged", "ragged", "ragged", "ragged", "run", "run", "counter", "false"];
    const shape = isCounter && !random.oneIn(6) ? "counter" : random.pick(shapes);
    if (shape === "ragged") return random.bytes(length);
    const bytes = new Uint8Array(length);
    const size = 1 << random.below(4);
    if (shape === "counter") {
      // Above the bit that marks the element size comes the count, and bit 15 inverts.
      const count = random.oneIn(3) ? 0 : random.below((random.pick([8, 16, 32]) * length) / size + 1);
      const counter = (((2 * count + 1) * size) & 0x7fff) | (count === 0 || random.oneIn(4) ? 0x8000 : 0);
      bytes.set([counter & 0xff, counter >> 8]);
    } else if (shape !== "false") {
      const end = shape === "true" ? 8 * length : random.below(8 * length);
      const step = random.oneIn(2) ? 1 : size;
      for (let bit = 0; bit < end; bit += step) bytes[bit >> 3] |= 1 << (bit & 7);
    }
    return bytes;
  }

  /** FFR is true up to some element and false from there: the architecture leaves any other value open. */
  firstFault(length: number): Uint8Array {
    const end = this.#random.oneIn(2) ? 8 * length : this.#random.below(8 * length);
    return new Uint8Array(length).map((_, byte) => (1 << Math.min(Math.max(end - 8 * byte, 0), 8)) - 1);
  }
}
