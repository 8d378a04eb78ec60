/** Seeded choices, from the generator known as Mulberry32. */
export class Random {
  #state: number;

  /** Each `stream` of one seed is a sequence of its own. */
  constructor(seed: number, stream: string) {
    let hash = 0x811c_9dc5;
    for (const character of `${seed} ${stream}`) hash = Math.imul(hash ^ character.charCodeAt(0), 0x0100_0193);
    this.#state = hash;
  }

  /** An unsigned number of 1 to 32 bits. */
  bits(width: number): number {
    this.#state = (this.#state + 0x6d2b_79f5) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (mixed ^ (mixed >>> 14)) >>> (32 - width);
  }

  bits64(): bigint {
    return (BigInt(this.bits(32)) << 32n) | BigInt(this.bits(32));
  }

  bytes(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; at++) bytes[at] = this.bits(8);
    return bytes;
  }

  below(limit: number): number {
    return Math.floor((this.bits(32) / 2 ** 32) * limit);
  }

  /** From `-reach` to `reach`. */
  within(reach: number): number {
    return this.below(2 * reach + 1) - reach;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}
