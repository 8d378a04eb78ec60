import { fail } from "../errno.js";
import type { OpenFile } from "./open-file.js";

export const MOST_DESCRIPTORS = 1024;

interface Descriptor {
  readonly file: OpenFile;
  closesOnExec: boolean;
}

/** A process's table of file descriptors. */
export class Descriptors {
  readonly #table = new Map<number, Descriptor>();

  get numbers(): number[] {
    return [...this.#table.keys()];
  }

  find(number: number): OpenFile | undefined {
    return this.#table.get(number)?.file;
  }

  entry(number: number): Descriptor {
    return this.#table.get(number) ?? fail("EBADF");
  }

  get(number: number): OpenFile {
    return this.entry(number).file;
  }

  /** The lowest free number from `least` on. */
  free(least = 0): number {
    for (let number = least; number < MOST_DESCRIPTORS; number++) if (!this.#table.has(number)) return number;
    return fail("EMFILE");
  }

  /** Closes whatever had the number before. */
  set(number: number, file: OpenFile, closesOnExec = false): number {
    const old = this.find(number);
    this.#table.set(number, { file: file.hold(), closesOnExec });
    old?.release();
    return number;
  }

  close(number: number): void {
    const file = this.get(number);
    this.#table.delete(number);
    file.release();
  }
}
