import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Case, CaseRunner, compareCase, formatCase, type GenerateOptions, generateCases } from "@bfsim/cases";
import type { Instruction, Registry } from "@bfsim/registry";
import { type Report, subjectOf } from "../report.js";
import { readDisagreement } from "./disagreement.js";
import type { Emulator } from "./emulator.js";
import { REFUSED } from "./exceptions/departure.js";
import { knownDeparture } from "./exceptions/index.js";
import { type Outcome, runCases } from "./outcomes.js";

/** Bounds the memory that a check takes. */
const CASES_A_PROGRAM = 2000;
const SHOWN_DIFFERENCES = 3;

/** Runs generated cases on QEMU, and reports form by form. */
export class Comparison {
  agreed = 0;
  readonly #registry: Registry;
  readonly #emulator: Emulator;
  readonly #report: Report;
  readonly #interpreting: CaseRunner;
  readonly #compiling: CaseRunner;
  readonly #compiledCases: number;
  readonly #failed: string[] = [];

  /** Of each form, the first `compiledCases` are run compiled as well. */
  constructor(registry: Registry, emulator: Emulator, report: Report, compiledCases = Number.POSITIVE_INFINITY) {
    this.#registry = registry;
    this.#emulator = emulator;
    this.#report = report;
    this.#interpreting = new CaseRunner(registry, { simd: "never" });
    this.#compiling = new CaseRunner(registry, { simd: "always" });
    this.#compiledCases = compiledCases;
  }

  /** Yields, for each form, the cases that ran without a fault and on which QEMU agrees. */
  *run(instructions: readonly Instruction[], options: GenerateOptions & { count: number }): Generator<Case[]> {
    const step = Math.ceil(CASES_A_PROGRAM / options.count);
    for (let first = 0; first < instructions.length; first += step) {
      const some = instructions.slice(first, first + step);
      const cases = [...generateCases(this.#registry, { ...options, instructions: some, cpu: this.#emulator.cpu })];
      const outcomes = runCases(this.#emulator, cases);
      while (cases.length > 0) yield this.#judge(cases.splice(0, options.count), outcomes.splice(0, options.count));
    }
  }

  /** Writes the cases that failed, with bfsim's results, and says where. */
  saveFailures(): string[] {
    if (this.#failed.length === 0) return [];
    const path = join(mkdtempSync(join(tmpdir(), "bfsim-failed-")), "cases.jsonl");
    writeFileSync(path, `${this.#failed.join("\n")}\n`);
    return [`the cases that failed are in ${path}`];
  }

  #judge(cases: readonly Case[], outcomes: readonly Outcome[]): Case[] {
    const report = this.#report;
    const form = subjectOf(this.#registry, cases[0].code[0]);
    const isRefused = (index: number): boolean => outcomes[index].report === REFUSED;
    if (cases.every(({ fault }) => fault))
      report.note("Always faults, so has no result to compare", form, cases[0].fault);
    else if (cases.every(({ fault }, index) => fault || isRefused(index))) {
      report.note("QEMU lacks it", form);
      return [];
    }
    return cases.filter((testCase, index) => {
      // The case's own results are the interpreter's.
      const compiled = index < this.#compiledCases ? compareCase(testCase, this.#compiling.run(testCase)) : [];
      if (compiled.length > 0) this.#fail(testCase, ["compiled, it differs from the interpreter", ...compiled]);
      const outcome = outcomes[index];
      if (outcome.kind === "failed" || (isRefused(index) && this.#emulator.isRecent)) {
        const disagreement = readDisagreement(testCase, outcome.report, this.#interpreting);
        const known = knownDeparture(disagreement, this.#emulator.version);
        if (known) report.note(known, form);
        else this.#fail(testCase, disagreement.lines);
      } else if (outcome.kind === "skipped")
        report.note(`Some cases were not run, as ${outcome.report}`, form, testCase.text);
      else if (testCase.fault !== "undefined") this.agreed++;
      return outcome.kind === "passed" && !testCase.fault;
    });
  }

  #fail(testCase: Case, lines: readonly string[]): void {
    const { code, text, state } = testCase;
    const form = subjectOf(this.#registry, code[0]);
    const brief = Object.entries(state).filter(([name, value]) => !name.startsWith("za[") && `${value}`.length <= 32);
    const inputs = brief.map(([name, value]) => `${name}=${value}`).join(" ");
    const details = [inputs, ...lines.slice(0, SHOWN_DIFFERENCES)].map((line) => `\n  ${line}`).join("");
    this.#report.fail(form, `${text} (line ${this.#failed.push(formatCase(testCase))})${details}`);
  }
}
