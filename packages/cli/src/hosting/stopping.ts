import { formatBacktrace, Symbols } from "@bfsim/backtrace";
import { renderStop, type Stop, Tracer } from "@bfsim/explain";
import type { Process } from "@bfsim/linux";
import { asUsage } from "../errors.js";
import type { Invocation } from "../invocation.js";
import { symbolsOf } from "./symbols.js";

export interface StopOptions {
  readonly stopAt?: readonly string[];
  readonly stopIn?: readonly string[];
}

/** Halts a process where `--stop-at` and `--stop-in` say, and explains why. */
export class Stopper {
  readonly #invocation: Invocation;
  readonly #running: Process;
  readonly #symbols: Symbols;
  readonly #tracer: Tracer;
  /** The names of `--stop-in` that no instruction has yet been in. */
  readonly #unseen: Set<string>;
  #told: Stop | undefined;

  constructor(invocation: Invocation, running: Process, { stopAt, stopIn }: StopOptions) {
    this.#invocation = invocation;
    this.#running = running;
    this.#symbols = symbolsOf(invocation, running);
    this.#unseen = new Set(stopIn);
    const stopWhere = stopIn && ((address: bigint) => this.#isIn(address, stopIn));
    this.#tracer = asUsage(
      "--stop-at",
      () => new Tracer(running.processor, { stopAt, stopWhere, keepsCompiled: true }),
    );
  }

  /** Explains the stop that has just halted the process, and gives whether there was one. */
  tell(): boolean {
    const { stop } = this.#tracer;
    if (!stop || stop === this.#told) return false;
    this.#told = stop;
    // The run has gone past the instruction, perhaps into another line.
    const [, ...callers] = this.#symbols.unwind(this.#running.processor.state);
    const frames = this.#symbols.backtrace([Number(stop.instruction.address), ...callers]);
    const [heading, ...explanation] = renderStop(stop).split("\n");
    const lines = [`bfsim: ${heading}`, ...formatBacktrace(frames).map((line) => `    ${line}`), ...explanation];
    this.#invocation.tell(`${lines.join("\n")}\n`);
    return true;
  }

  /** The names that no function has. Libraries are loaded as the program runs, so read this only after it ends. */
  get unknownNames(): string[] {
    return [...this.#unseen].filter((name) => this.#symbols.functionsNamed(name).length === 0);
  }

  #isIn(address: bigint, names: readonly string[]): boolean {
    const symbol = this.#symbols.functionAt(address)?.symbol;
    const frames = this.#symbols.framesAt(address);
    const fitting = names.filter(
      (given) => given === symbol || frames.some(({ name }) => name && Symbols.isNamed(name, given)),
    );
    for (const name of fitting) this.#unseen.delete(name);
    return fitting.length > 0;
  }
}
