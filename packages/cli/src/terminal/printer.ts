import type { Output } from "../host.js";

/** A pipe's usual capacity. */
const CHUNK = 1 << 16;

/** Gathers lines into few writes. */
export class Printer {
  readonly #write: Output["write"];
  #pending = "";

  constructor(write: Output["write"]) {
    this.#write = write;
  }

  line(text = ""): void {
    this.#pending += `${text}\n`;
    if (this.#pending.length >= CHUNK) this.flush();
  }

  lines(texts: Iterable<string>): void {
    for (const text of texts) this.line(text);
  }

  raw(data: string | Uint8Array): void {
    this.flush();
    this.#write(data);
  }

  flush(): void {
    const text = this.#pending;
    this.#pending = "";
    if (text) this.#write(text);
  }
}
