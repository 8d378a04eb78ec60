import { LIMITS } from "./limits.js";

/** What is wrong with one statement. It is not an `Error`, since a source may have thousands and none needs a stack. */
export class Problem {
  constructor(
    readonly statement: Statement,
    readonly message: string,
    readonly offset = 0,
    /** Whether going on would be pointless, or endless. */
    readonly fatal = false,
  ) {}
}

export interface SourceFile {
  readonly name: string;
  /** For an included file, the line of the main file that brought it in. */
  readonly includedAt?: number;
}

/** Where a statement was written. */
export interface Origin {
  readonly file: SourceFile;
  readonly line: number;
  readonly column: number;
}

/** A statement or a part of one, which can trace each character back to the source through any substitutions. */
export class Statement {
  constructor(
    readonly text: string,
    readonly origin: Origin,
    /** The outermost macro call that produced it. */
    readonly calledFrom?: Origin,
    /** The column at which it starts or, after a substitution, the column of each offset. */
    private readonly trace: number | ((offset: number) => number) = origin.column,
  ) {}

  columnAt(offset: number): number {
    return typeof this.trace === "number" ? this.trace + offset : this.trace(offset);
  }

  /** The line of the main file that it stands for. */
  get mainLine(): number {
    const { file, line } = this.origin.file.includedAt ? (this.calledFrom ?? this.origin) : this.origin;
    return file.includedAt ?? line;
  }

  /** A part, without the spaces around it. */
  slice(from: number, to?: number): Statement {
    const part = this.text.slice(from, to);
    const text = part.trimStart();
    const start = from + (text ? part.length - text.length : 0);
    const trace = typeof this.trace === "number" ? this.trace + start : this.#traceFrom(start);
    return new Statement(text.trimEnd(), this.origin, this.calledFrom, trace);
  }

  #traceFrom(start: number): (offset: number) => number {
    return (offset) => this.columnAt(start + offset);
  }

  /** Another text, whose errors are reported at the start of this one. */
  rewritten(text: string): Statement {
    const column = this.columnAt(0);
    return new Statement(text, this.origin, this.calledFrom, () => column);
  }

  /** Replaces each match of a global pattern for which `replacement` gives a text. */
  replace(
    pattern: RegExp,
    replacement: (match: RegExpExecArray) => string | undefined,
    calledFrom = this.calledFrom,
  ): Statement {
    const edits: { start: number; end: number; from: number; to: number }[] = [];
    let text = "";
    let done = 0;
    pattern.lastIndex = 0;
    for (let match = pattern.exec(this.text); match; match = pattern.exec(this.text)) {
      const inserted = replacement(match);
      if (inserted === undefined) continue;
      text += this.text.slice(done, match.index) + inserted;
      done = match.index + match[0].length;
      edits.push({ start: text.length - inserted.length, end: text.length, from: match.index, to: done });
      if (text.length > LIMITS.line) this.abort(`this expands to more than the limit of ${LIMITS.line} characters`);
    }
    if (edits.length === 0) return new Statement(this.text, this.origin, calledFrom, this.trace);
    return new Statement(text + this.text.slice(done), this.origin, calledFrom, (offset) => {
      const edit = edits.findLast(({ start }) => start <= offset);
      return this.columnAt(!edit ? offset : offset < edit.end ? edit.from : edit.to + offset - edit.end);
    });
  }

  /** The parts between the commas that are outside strings and parentheses. */
  list(): Statement[] {
    if (!this.text) return [];
    const parts = [];
    let start = 0;
    let depth = 0;
    for (const { 0: token, index } of this.text.matchAll(/"(?:\\.|[^"\\])*"?|'\\?.'?|[(),]/g)) {
      if (token === "(") depth++;
      else if (token === ")") depth--;
      else if (token === "," && depth <= 0) {
        parts.push(this.slice(start, index));
        start = index + 1;
      }
    }
    return [...parts, this.slice(start)];
  }

  /** As `list`, for a directive that takes `least` to `most` operands. */
  operands(least: number, most = least): Statement[] {
    const parts = this.list();
    const expected = `${least === most ? least : `${least} to ${most}`} operand${most === 1 ? "" : "s"}`;
    if (parts.length < least || parts.length > most)
      (parts[most] ?? this).fail(`expected ${expected}, not ${parts.length}`);
    return parts;
  }

  /** Its text for a message. */
  get quoted(): string {
    return `"${this.text.length > 60 ? `${this.text.slice(0, 57)}...` : this.text}"`;
  }

  fail(message: string, offset = 0): never {
    throw new Problem(this, message, offset);
  }

  /** Fails, and ends the assembly. */
  abort(message: string): never {
    throw new Problem(this, message, 0, true);
  }
}

export function unquoted(text: string): string {
  return /^".*"$/s.test(text) ? text.slice(1, -1) : text;
}
