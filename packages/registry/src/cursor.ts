/** What an expression comes to. An address is a value too, but no constant. */
export interface Value {
  readonly value: bigint;
  readonly isAddress: boolean;
}

/** What a source file knows that one line does not. */
export interface SourceContext {
  /** Where the instruction will be. */
  readonly address?: bigint;
  /** The value of a symbol as written, which may be `.` or a local label such as `1b`. */
  symbol?(name: string): Value | undefined;
  /** The value of `:modifier:expression` or `symbol@modifier`, given the modifier in lower case, the latter with its `@`. */
  relocate?(modifier: string, value: Value): Value | undefined;
  /** Apple's assembler gives the operators a precedence of its own. By default `elf`. */
  readonly platform?: "elf" | "apple";
}

/** What the reader of expressions needs of a `Scanner`. */
export interface Cursor {
  readonly text: string;
  readonly context: SourceContext;
  position: number;
  accept(token: string): boolean;
  match(pattern: RegExp): RegExpExecArray | null;
  fail(problem: string): undefined;
}
