/** Code in memory, as a `Process` or a `Program` lists it. */
export interface Image {
  readonly path: string;
  /** It lies from `start` up to `end`. */
  readonly start: bigint;
  readonly end: bigint;
  /** An ELF file, whole. */
  readonly bytes?: Uint8Array;
  /** What is added to the file's own addresses. */
  readonly bias: bigint;
  /** In an ELF object: where each section was put. */
  readonly sectionAddresses?: readonly (bigint | undefined)[];
  /** For what has no ELF file, such as assembly text: its functions, in order, and its lines. */
  readonly functions?: readonly { readonly name: string; readonly address: bigint }[];
  lineAt?(address: bigint): { readonly file: string; readonly line: number } | undefined;
}
