/** The bytes of `getrandom` and /dev/urandom. They are the same in every run, and so are no secret. */
export class Random {
  #counter = 0;

  fill(bytes: Uint8Array): Uint8Array {
    for (let at = 0; at < bytes.length; at++) {
      // A Weyl sequence, through the finaliser of MurmurHash3.
      this.#counter = (this.#counter + 0x9e37_79b9) | 0;
      const mixed = Math.imul(this.#counter ^ (this.#counter >>> 16), 0x85eb_ca6b);
      bytes[at] = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2_ae35) >>> 24;
    }
    return bytes;
  }
}
