import { InputError } from "@bfsim/state";
import { LIMITS } from "./limits.js";
import { type Origin, Problem, type Statement } from "./statement.js";

export interface Diagnostic {
  readonly file: string;
  /** Both count from 1. Within a macro they point into its definition, and the message names the call's line. */
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

/** A source has errors. The message has a line `FILE:LINE:COLUMN: error: …` for each. */
export class AssemblyError extends InputError {
  override readonly name: string = "AssemblyError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(
      diagnostics.map(({ file, line, column, message }) => `${file}:${line}:${column}: error: ${message}`).join("\n"),
    );
    this.diagnostics = diagnostics;
  }
}

/** Collects one error for each statement as written, however often it is expanded. */
export class Diagnostics {
  readonly warnings = new Map<Origin, Diagnostic>();
  readonly #found = new Map<Origin, Diagnostic>();

  warn(statement: Statement, message: string): void {
    if (this.warnings.size < LIMITS.errors) this.warnings.set(statement.origin, describe(statement, message, 0));
  }

  has({ origin }: Statement): boolean {
    return this.#found.size > 0 && this.#found.has(origin);
  }

  /** Records a `Problem`, and throws anything else on. */
  report(problem: unknown): void {
    if (!(problem instanceof Problem)) throw problem;
    const { statement, offset, fatal } = problem;
    if (this.has(statement) && !fatal) return;
    const tooMany = this.#found.size >= LIMITS.errors;
    const message = tooMany ? `giving up after ${LIMITS.errors} errors` : problem.message;
    this.#found.set(statement.origin, describe(statement, message, offset));
    if (fatal || tooMany) this.throwIfAny();
  }

  attempt(action: () => void): void {
    try {
      action();
    } catch (problem) {
      this.report(problem);
    }
  }

  throwIfAny(): void {
    if (this.#found.size === 0) return;
    const inOrder = [...this.#found].sort(
      ([a], [b]) =>
        (a.file.includedAt ?? a.line) - (b.file.includedAt ?? b.line) || a.line - b.line || a.column - b.column,
    );
    throw new AssemblyError(inOrder.map(([, diagnostic]) => diagnostic));
  }
}

function describe(statement: Statement, message: string, offset: number): Diagnostic {
  const { origin, calledFrom } = statement;
  const elsewhere = calledFrom && calledFrom.file !== origin.file ? ` of ${calledFrom.file.name}` : "";
  return {
    file: origin.file.name,
    line: origin.line,
    column: statement.columnAt(offset),
    message: calledFrom ? `${message} (in the macro called on line ${calledFrom.line}${elsewhere})` : message,
  };
}
