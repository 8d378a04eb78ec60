import { DATA_ADDRESS, LOW_DATA_ADDRESS } from "../addresses.js";
import { SIZES } from "./kinds.js";
import type { Random } from "./random.js";
import { Lanes, type Values } from "./values.js";

/** `[x0]`, `[x0, z1.s` or `[z1.d, x2`. The space sets it apart from the index of a lane or of a ZA slice. */
const ADDRESS = / \[(\w+)(?:\.([sd]))?(?:, ([xwz]\d+)(?:\.([sd]))?)?/g;
/** These never fault, so any address will do. */
const ONLY_COMPUTES = /^(r?prf|adr )/;
/** Exclusives are kept aligned, since it is IMPLEMENTATION DEFINED whether a misaligned one that fails also faults. */
const EXCLUSIVE = /^(lda?|stl?)x[rp]/;
/** The count of a memory copy or set, which its later stages add to the addresses. */
const COUNT = /^(?:cpyf?|set)[me].* (x\d+)!/;

interface Part {
  readonly role: "base" | "offset";
  /** Absent for an X register. */
  readonly laneBytes: number | undefined;
}

/** Draws the registers that make one instruction's addresses, so that those are likely to lie near the data. */
export class Steering {
  /** The Z registers that take part in an address. */
  readonly vectors: readonly string[];
  /** The address that pointers lie around. */
  readonly data: bigint;
  readonly #random: Random;
  readonly #values: Values;
  readonly #text: string;
  readonly #parts = new Map<string, Part>();

  constructor(random: Random, values: Values, text: string) {
    this.#random = random;
    this.#values = values;
    this.#text = text;
    for (const [, base, baseSize, offset, offsetSize] of text.matchAll(ADDRESS)) {
      if (offset) this.#parts.set(offset.replace("w", "x"), { role: "offset", laneBytes: SIZES[offsetSize] });
      this.#parts.set(base, { role: "base", laneBytes: SIZES[baseSize] });
    }
    const count = COUNT.exec(text)?.[1];
    if (count) this.#parts.set(count, { role: "offset", laneBytes: undefined });
    this.vectors = [...this.#parts.keys()].filter((name) => name[0] === "z");
    const isNarrow = [...this.#parts.values()].some(({ role, laneBytes }) => role === "base" && laneBytes === 4);
    this.data = isNarrow ? LOW_DATA_ADDRESS : DATA_ADDRESS;
  }

  /**
   * An X register's value. Early tries follow its role in the text, and later ones may make it a pointer or an index.
   */
  general(name: string, tries: number): bigint {
    const random = this.#random;
    const any = this.#values.general();
    const role = ONLY_COMPUTES.test(this.#text) ? undefined : this.#parts.get(name)?.role;
    if (role && (tries < 8 || random.oneIn(2))) return role === "base" ? this.#pointer(tries) : this.#index(tries);
    if (tries === 0 || (tries < 4 && this.#parts.size > 0)) return any;
    return random.pick([this.#pointer(tries), this.#pointer(tries), this.#index(tries), BigInt(random.below(64)), any]);
  }

  /** Inactive lanes may hold anything, since they must not be accessed. */
  vector(name: string, length: number, predicate: Uint8Array | undefined, tries: number): Uint8Array {
    const { role, laneBytes = 8 } = this.#parts.get(name) as Part;
    const lanes = new Lanes(this.#values.vector(laneBytes, length), laneBytes);
    if (ONLY_COMPUTES.test(this.#text)) return lanes.bytes;
    for (let lane = 0, bit = 0; lane < lanes.count; lane++, bit += laneBytes) {
      const isActive = !predicate || ((predicate[bit >> 3] >> (bit & 7)) & 1) === 1;
      if (isActive || tries % 2 === 1) lanes.set(lane, role === "base" ? this.#pointer(tries) : this.#index(tries));
    }
    return lanes.bytes;
  }

  #pointer(tries: number): bigint {
    const random = this.#random;
    const alignment = EXCLUSIVE.test(this.#text) || tries > 2 ? 16 : random.pick([1, 1, 4, 8, 16, 16]);
    return this.data + BigInt(random.within(512) & -alignment);
  }

  /** Where the text extends an index from 32 bits, the rest of it is anything. */
  #index(tries: number): bigint {
    const random = this.#random;
    const isUnsigned = this.#text.includes("uxtw") || tries % 4 === 3;
    const index = BigInt(isUnsigned ? random.below(64) : random.within(64));
    return /[su]xtw/.test(this.#text) ? (BigInt(random.bits(32)) << 32n) | BigInt.asUintN(32, index) : index;
  }
}
