import type { Output } from "../host.js";

const FIRST_AFTER_MS = 1000;
const THEN_EVERY_MS = 200;
const ERASE_LINE = "\r\x1b[K";

/** One line on a terminal that says how far long work has come. Elsewhere it writes nothing. */
export class Progress {
  readonly #output: Output;
  #due = Date.now() + FIRST_AFTER_MS;
  #shown = false;

  constructor(output: Output) {
    this.#output = output;
  }

  update(count: number, what: string): void {
    const { columns } = this.#output;
    if (columns === undefined || Date.now() < this.#due) return;
    this.#output.write(ERASE_LINE + `${count.toLocaleString("en")} ${what}`.slice(0, columns - 1));
    this.#due = Date.now() + THEN_EVERY_MS;
    this.#shown = true;
  }

  clear(): void {
    if (this.#shown) this.#output.write(ERASE_LINE);
    this.#shown = false;
  }
}
