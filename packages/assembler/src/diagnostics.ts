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
  readonly #file: string;
  readonly #found = new Map<Origin, Diagnostic>();

  constructor(file: string) {
    this.#file = file;
  }

  has({ origin }: Statement): boolean {
    return this.#found.size > 0 && this.#found.has(origin);
  }

  /** Records a `Problem`, and throws anything else on. */
  report(problem: unknown): void {
    if (!(problem instanceof Problem)) throw problem;
    const { statement, offset, fatal } = problem;
    const { origin, calledFrom } = statement;
    if (this.has(statement) && !fatal) return;
    const tooMany = this.#found.size >= LIMITS.errors;
    const message = tooMany
      ? `giving up after ${LIMITS.errors} errors`
      : problem.message + (calledFrom ? ` (in the macro called on line ${calledFrom})` : "");
    this.#found.set(origin, { file: this.#file, line: origin.line, column: statement.columnAt(offset), message });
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
    throw new AssemblyError([...this.#found.values()].sort((a, b) => a.line - b.line || a.column - b.column));
  }
}
