import { type Frame, formatBacktrace, Symbols } from "@bfsim/backtrace";
import { hex } from "@bfsim/state/internal";
import { counted } from "./phrases.js";
import { isInCppHeader, type SystemCode } from "./system-code.js";

/** One mistake, at one place. */
export interface Report {
  readonly kind:
    | "past-end"
    | "before-start"
    | "after-free"
    | "second-free"
    | "bad-free"
    | "not-preserved"
    | "misaligned-sp"
    | "x18";
  /** What happened and where, in one line. */
  readonly title: string;
  /** The lines after the title: the details, the backtraces, and what to try. */
  readonly lines: readonly string[];
  /** It starts at the instruction that made the mistake. */
  readonly backtrace: readonly Frame[];
  /** How often it has happened so far. */
  readonly count: number;
}

/** What a check has found. Its text is made only the first time. */
export interface Finding {
  readonly kind: Report["kind"];
  /** The start of the title, such as `read past the end of a heap block`. */
  readonly what: string;
  /** As `Symbols.unwind` gives it. */
  readonly stack: readonly number[];
  explain(): Explanation;
}

export interface Explanation {
  readonly details: readonly string[];
  readonly otherStacks?: readonly (readonly [heading: string, stack: readonly number[]])[];
  readonly advice: string;
}

function placeOf({ name, file, line, address }: Frame): string {
  return `in ${name ?? `the code at ${hex(address)}`}${line ? ` at ${file}:${line}` : ""}`;
}

/** Decides whether a finding is excused or already known, and puts the others into words. */
export class Reporter {
  readonly #symbols: Symbols;
  readonly #system: SystemCode;
  readonly #excused: readonly string[];
  readonly #onReport: (report: Report) => void;
  readonly #reports = new Map<string, Report & { count: number }>();
  /** The place that stands for the stacks that begin with these addresses, or nothing if it is excused. */
  readonly #places = new Map<string, Frame | undefined>();
  readonly #isSystem = new Map<number, boolean>();
  readonly #usedExcuses = new Set<string>();

  constructor(symbols: Symbols, system: SystemCode, excused: readonly string[], onReport: (report: Report) => void) {
    this.#symbols = symbols;
    this.#system = system;
    this.#excused = excused;
    this.#onReport = onReport;
  }

  get reports(): Report[] {
    return [...this.#reports.values()];
  }

  get unusedExcuses(): string[] {
    return this.#excused.filter((name) => !this.#usedExcuses.has(name));
  }

  add({ kind, what, stack, explain }: Finding): void {
    const place = this.#placeFor(stack);
    if (!place) return;
    // An unrolled loop makes one mistake at many addresses.
    const key = [what, place.name, place.file, place.line ?? place.address].join();
    const known = this.#reports.get(key);
    if (known) {
      known.count++;
      return;
    }
    const { details, otherStacks = [], advice } = explain();
    const backtrace = this.#symbols.backtrace(stack);
    const indented = (frames: readonly Frame[]): string[] => formatBacktrace(frames).map((line) => `  ${line}`);
    const lines = [
      ...details,
      ...indented(backtrace),
      ...otherStacks.flatMap(([heading, other]) => [heading, ...indented(this.#symbols.backtrace(other))]),
      `What to try: ${advice}`,
      ...(backtrace.some(({ line }) => line) ? [] : ["Build with -g to see files and lines."]),
    ];
    const report = { kind, title: `${what}, ${placeOf(place)}`, lines, backtrace, count: 1 };
    this.#reports.set(key, report);
    this.#onReport(report);
  }

  summary(): string[] {
    const { reports } = this;
    const total = reports.reduce((sum, { count }) => sum + count, 0);
    if (total === 0) return [];
    return [
      `${counted(total, "mistake")} at ${counted(reports.length, "place")}`,
      ...reports.map(({ title, count }) => `${counted(count, "time")}: ${title}`),
    ];
  }

  /** A mistake within `memcpy` or `std::vector` is that of the program's own function which called it. */
  #placeFor(stack: readonly number[]): Frame | undefined {
    const ownAt = stack.findIndex((address) => {
      const isSystem = this.#isSystem.get(address) ?? this.#system.has(BigInt(address));
      this.#isSystem.set(address, isSystem);
      return !isSystem;
    });
    const addresses = stack.slice(0, Math.max(ownAt, 0) + 1);
    const key = addresses.join();
    if (this.#places.has(key)) return this.#places.get(key);
    const levels = addresses.map((address) => this.#symbols.framesAt(BigInt(address)));
    const names = addresses.flatMap((address, index) => [
      this.#symbols.functionAt(BigInt(address))?.symbol,
      ...levels[index].map(({ name }) => name),
    ]);
    const excuses = this.#excused.filter((given) => names.some((name) => name && Symbols.isNamed(name, given)));
    for (const excuse of excuses) this.#usedExcuses.add(excuse);
    const frames = levels[levels.length - 1];
    const own = frames.find((frame) => !isInCppHeader(frame)) ?? frames[0];
    this.#places.set(key, excuses.length > 0 ? undefined : own);
    return this.#places.get(key);
  }
}
