import { drawFloat, drawTheme, type FloatFormat, type Theme } from "./floats.js";
import type { Random } from "./random.js";

/** What a vector's lanes are: floats, or integers of so many bytes. */
export type LaneKind = FloatFormat | number;

export function laneBytes(kind: LaneKind): number {
  return kind === "bf16" ? 2 : kind === "f32" ? 4 : kind;
}

/** The values of one case. Some echo earlier ones, so that comparisons come out equal and differences small. */
export class Values {
  readonly #random: Random;
  readonly #theme: Theme;
  readonly #earlier = new Map<LaneKind, bigint[]>();

  constructor(random: Random) {
    this.#random = random;
    this.#theme = drawTheme(random);
  }

  /** For an X register, which may be read as a W register. */
  general(): bigint {
    const random = this.#random;
    const earlier = this.#remembered(0);
    let value = random.oneIn(3) ? this.#integer(32) | (this.#integer(32) << 32n) : this.#integer(64);
    if (earlier.length > 0 && random.oneIn(2)) {
      value = random.pick(earlier) + BigInt(random.within(random.pick([0, 1, 8, 40, 300])));
    }
    earlier.push(value);
    return BigInt.asUintN(64, value);
  }

  vector(kind: LaneKind, length: number): Uint8Array {
    const random = this.#random;
    const size = laneBytes(kind);
    const earlier = this.#remembered(kind);
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; at += size) {
      let lane: bigint;
      if (earlier.length > 0 && random.oneIn(8)) {
        // The same lane of the last register, where there is one.
        lane =
          (earlier.at(-length / size) ?? random.pick(earlier)) ^ BigInt(random.pick([0, 0, 1, 2 ** (8 * size - 1)]));
      } else lane = typeof kind === "number" ? this.#integer(8 * size) : BigInt(drawFloat(random, kind, this.#theme));
      earlier.push(lane);
      for (let byte = 0; byte < size; byte++) bytes[at + byte] = Number((lane >> BigInt(8 * byte)) & 0xffn);
    }
    return bytes;
  }

  /** All true, all false, ragged, a leading run, or shaped as a predicate-as-counter. */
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

  #integer(width: number): bigint {
    const random = this.#random;
    const power = 1n << BigInt(random.pick([width - 1, random.below(width), width / 2 - 1, width / 2]));
    const corners = [0n, -1n, power, power - 1n, -power, BigInt(random.within(3)), BigInt(random.below(width + 2))];
    const any = random.bits64() >> BigInt(random.oneIn(4) ? random.below(64) : 0);
    return BigInt.asUintN(width, random.oneIn(2) ? any : random.pick(corners));
  }

  #remembered(kind: LaneKind): bigint[] {
    const earlier = this.#earlier.get(kind) ?? [];
    this.#earlier.set(kind, earlier);
    return earlier;
  }
}
