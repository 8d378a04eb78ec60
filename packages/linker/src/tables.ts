import type { Segment } from "./layout.js";
import type { Operands } from "./module.js";
import { patches } from "./patches.js";

const ADRP_X16 = 0x9000_0010n;
const LDR_X17_FROM_X16 = 0xf940_0211n;
const BR_X17 = 0xd61f_0220;
const LDR_X0_FROM_X0_PLUS_8 = 0xf940_0400;
const RET = 0xd65f_03c0;
/** Room for any one stub. */
export const STUB_BYTES = 12;

/** An ifunc's resolver, and where the function that it returns is to be stored. */
export interface Indirection {
  readonly resolver: bigint;
  readonly slot: bigint;
}

/** The GOT and the stubs, which grow as relocations ask for them. */
export class Tables {
  readonly indirections: Indirection[] = [];
  readonly #values: bigint[] = [];
  readonly #slots = new Map<string, bigint>();
  readonly #words: number[] = [];
  readonly #stubs = new Map<bigint | "descriptor", bigint>();

  constructor(
    readonly got: bigint,
    private readonly stubStart: bigint,
  ) {}

  readonly slot = (...values: bigint[]): bigint => {
    const key = values.join();
    const address = this.#slots.get(key) ?? this.#append(values);
    this.#slots.set(key, address);
    return address;
  };

  readonly descriptorFunction = (): bigint => this.#stub("descriptor", () => [LDR_X0_FROM_X0_PLUS_8, RET]);

  /** The address that stands for an ifunc, in calls and in pointers. */
  stubFor(resolver: bigint): bigint {
    return this.#stub(resolver, (place) => {
      const slot = this.#append([0n]);
      this.indirections.push({ resolver, slot });
      const operands = { place } as Operands;
      const adrp = patches.adrp(() => slot, false).apply?.(ADRP_X16, operands);
      const ldr = patches.offset12(8n, () => slot & 0xfffn).apply?.(LDR_X17_FROM_X16, operands);
      return [Number(adrp), Number(ldr), BR_X17];
    });
  }

  segments(): Segment[] {
    const stubs = new Uint8Array(Uint32Array.from(this.#words).buffer);
    const got = new Uint8Array(BigUint64Array.from(this.#values).buffer);
    return [
      { name: ".plt", address: this.stubStart, size: stubs.length, contents: stubs, permissions: "rx" },
      { name: ".got", address: this.got, size: got.length, contents: got, permissions: "r" },
    ];
  }

  #append(values: readonly bigint[]): bigint {
    return this.got + BigInt(8 * (this.#values.push(...values) - values.length));
  }

  #stub(key: bigint | "descriptor", wordsAt: (address: bigint) => number[]): bigint {
    const known = this.#stubs.get(key);
    if (known !== undefined) return known;
    const address = this.stubStart + BigInt(4 * this.#words.length);
    this.#words.push(...wordsAt(address));
    this.#stubs.set(key, address);
    return address;
  }
}
