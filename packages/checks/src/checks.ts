import { Symbols } from "@bfsim/backtrace";
import type { Process } from "@bfsim/linux";
import type { Processor } from "@bfsim/processor";
import { InputError } from "@bfsim/state";
import { CallCheck } from "./calls/check.js";
import { checkHeap } from "./heap/check.js";
import { type Report, Reporter } from "./reporter.js";
import { SystemCode } from "./system-code.js";

/** Reads within the slack must stay nearer to their own block than to the next. */
const MOST_SLACK = 1 << 14;

export interface ChecksOptions {
  /** Makes each block from `malloc` and its kin exact to the byte. */
  readonly heap?: boolean;
  /** Checks at each return what the function had to preserve. */
  readonly calls?: boolean;
  /** Lets the program go on after a report. Otherwise the first one ends it, with status 1. */
  readonly keepGoing?: boolean;
  /** The names of functions whose mistakes are let pass. */
  readonly excuse?: readonly string[];
  /** How many bytes past the end of each block may be read. They read as zeros. */
  readonly slack?: number;
  /** By default, those of the process with C++ names left mangled. */
  readonly symbols?: Symbols;
  /** Told of each place once, when its first mistake is made. */
  readonly onReport?: (report: Report) => void;
  /** Told, once each, of what cannot be checked. */
  readonly note?: (message: string) => void;
}

/** Watches a process for mistakes that hardware lets pass. Make it before the process first runs. */
export class Checks {
  readonly #reporter: Reporter;
  readonly #isHeapFound: (() => boolean) | undefined;

  /** On a bare processor, as for `Program.call`, only `calls` applies, and a report halts the run. */
  constructor(target: Process | Processor, options: ChecksOptions) {
    const [process, processor] = "processor" in target ? [target, target.processor] : [undefined, target];
    const {
      heap,
      calls,
      keepGoing,
      excuse = [],
      slack = 0,
      symbols = new Symbols(() => process?.images ?? []),
    } = options;
    if (!Number.isInteger(slack) || slack < 0 || slack > MOST_SLACK)
      throw new InputError(`the slack is a whole number of bytes up to ${MOST_SLACK}, not ${slack}`);
    const system = new SystemCode(symbols);
    const notes = new Set<string>();
    const note = (message: string): void => {
      if (!notes.has(message)) options.note?.(message);
      notes.add(message);
    };
    this.#reporter = new Reporter(symbols, system, excuse, (report) => {
      options.onReport?.(report);
      if (keepGoing) return;
      process?.end({ status: 1 });
      processor.halt();
    });
    if (heap && !process) throw new InputError("the heap can be checked only in a Process");
    if (heap && process) this.#isHeapFound = checkHeap(process, symbols, system, this.#reporter, slack);
    const callCheck = calls ? new CallCheck(processor, symbols, system, this.#reporter, note) : undefined;
    if (process) callCheck?.follow(process);
  }

  /** One for each place, in the order that they were found. */
  get reports(): readonly Report[] {
    return this.#reporter.reports;
  }

  /** Whether the heap is being checked. In a dynamic program, that begins when a library with `malloc` is loaded. */
  get isHeapChecked(): boolean {
    return this.#isHeapFound?.() ?? false;
  }

  /** The names in `excuse` that have excused nothing. */
  get unusedExcuses(): readonly string[] {
    return this.#reporter.unusedExcuses;
  }

  /** A line with the totals, and then one for each place. There are none if nothing was found. */
  summary(): string[] {
    return this.#reporter.summary();
  }
}
