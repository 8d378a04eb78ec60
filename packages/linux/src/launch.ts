/** What `execve` would be given. */
export interface Launch {
  readonly bytes: Uint8Array;
  /** What messages call the program. */
  readonly file: string;
  /** The absolute path at which it can read itself. */
  readonly path: string;
  /** With the program's name first. */
  readonly args: readonly string[];
  readonly env: readonly string[];
}
