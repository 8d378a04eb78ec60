export interface Launch {
  readonly bytes: Uint8Array;
  /** As messages give it, and as the program sees it. */
  readonly file: string;
  readonly path: string;
  /** With the program's name first. */
  readonly args: readonly string[];
  readonly env: readonly string[];
}
