import type { Diagnostic } from "./diagnostics.js";

export interface IncludedFile {
  /** What diagnostics call it. */
  readonly file: string;
  readonly contents: string | Uint8Array;
}

/** What a source may ask of its surroundings. */
export interface SourceHost {
  /**
   * Finds the file that `.include` or `.incbin` names in the file `from`. It gives `undefined` if there is none, and
   * may throw an `InputError` that says why it cannot be read.
   */
  include?(name: string, from: string): IncludedFile | undefined;
  /** Hears of each `.warning` and `.print`. */
  warn?(warning: Diagnostic): void;
}
