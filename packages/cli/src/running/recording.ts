import { FILE_LIMIT } from "../files/source.js";
import type { Finding } from "./lengths.js";

/** Keeps what a program writes, to be compared and then perhaps passed on. */
export class Recording {
  readonly #writes: [bytes: Uint8Array, descriptor: 1 | 2][] = [];
  #size = 0;

  readonly write = (bytes: Uint8Array, descriptor: 1 | 2): void => {
    this.#size += bytes.length;
    if (this.#size > FILE_LIMIT) throw new Error(`--all-lengths keeps at most ${FILE_LIMIT / 2 ** 20} MiB of output`);
    this.#writes.push([bytes.slice(), descriptor]);
  };

  get findings(): Finding[] {
    return ["standard output", "standard error"].map((name, at) => {
      const own = this.#writes.filter(([, descriptor]) => descriptor === at + 1).map(([bytes]) => bytes);
      return { name, value: Buffer.concat(own).toString("latin1") };
    });
  }

  replay(write: Recording["write"]): void {
    for (const each of this.#writes) write(...each);
  }
}
