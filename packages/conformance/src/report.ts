import type { Registry } from "@bfsim/registry";
import { InputError } from "@bfsim/state";
import { hexWord } from "@bfsim/state/internal";

const SHOWN_SUBJECTS = 30;
const SHOWN_FAILURES = 2;

/** Names the form of a word. Siblings may share a syntax, so their fixed bits go with it. */
export function subjectOf(registry: Registry, word: number): string {
  const instruction = registry.decode(word)?.instruction;
  return instruction ? `${instruction.syntax} (${hexWord(instruction.value)})` : hexWord(word);
}

/** Gathers what a check finds, and prints enough of it to act on. */
export class Report {
  readonly #failures = new Map<string, { count: number; readonly shown: string[] }>();
  readonly #notes = new Map<string, Map<string, string>>();

  fail(subject: string, detail: string): void {
    const failures = this.#failures.get(subject) ?? { count: 0, shown: [] };
    if (++failures.count <= SHOWN_FAILURES) failures.shown.push(detail);
    this.#failures.set(subject, failures);
  }

  /** Something that is no failure but must not pass in silence. Each subject keeps its first detail. */
  note(heading: string, subject: string, detail = ""): void {
    const subjects = this.#notes.get(heading) ?? new Map<string, string>();
    if (!subjects.has(subject)) subjects.set(subject, detail);
    this.#notes.set(heading, subjects);
  }

  get failed(): boolean {
    return this.#failures.size > 0;
  }

  print(): void {
    for (const [heading, subjects] of this.#notes) {
      console.log(`${heading} (${subjects.size}):`);
      for (const [subject, detail] of subjects) console.log(`  ${subject}${detail && `  // ${detail}`}`);
    }
    for (const [subject, { count, shown }] of [...this.#failures].slice(0, SHOWN_SUBJECTS)) {
      console.log(`FAIL ${subject}: ${count}`);
      for (const detail of shown) console.log(detail.replace(/^/gm, "  "));
    }
    if (this.#failures.size > SHOWN_SUBJECTS) console.log(`and ${this.#failures.size - SHOWN_SUBJECTS} more that fail`);
  }
}

/** Runs a check, which gives a line for each thing that it covered, and sets the exit status. */
export function runCheck(check: (report: Report) => Iterable<string>): void {
  const report = new Report();
  try {
    const summary = [...check(report)];
    report.print();
    console.log([...summary, report.failed ? "FAILED" : "ok"].join("\n"));
    process.exitCode = report.failed ? 1 : 0;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report.print();
    console.error(`error: ${error.message}`);
    process.exitCode = 1;
  }
}
