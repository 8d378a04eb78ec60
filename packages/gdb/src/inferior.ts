import type { Exit, Process, Thread } from "@bfsim/linux";
import { isFault } from "@bfsim/state";
import { Signal } from "./signals.js";
import { Traps } from "./traps.js";

/** How to go on. */
export interface Resumption {
  /** The threads to run, or none for all. */
  readonly threads: readonly Thread[];
  /** The one that is to run a single instruction. */
  readonly stepping?: Thread;
  readonly signal?: { readonly number: number; readonly thread: Thread };
}

export interface Stop {
  readonly signal: number;
  readonly thread: Thread;
  /** A `name:value` field of the stop reply, such as `swbreak:`. */
  readonly cause?: string;
  /** For the debugger's console. */
  readonly message?: string;
}

/** A process under a debugger's control: how it goes on, and why it stops. */
export class Inferior {
  readonly traps: Traps;
  /** The signals that go to the program without a stop. */
  passed: readonly number[] = [];
  readonly #process: Process;
  readonly #unhook: () => void;
  #stepping: Thread | undefined;
  #hasStepped = false;
  /** The signal that the process is holding back, and the last that the debugger let through. */
  #held: Stop | undefined;
  #delivered: number | undefined;
  /** A signal of the debugger's own is not reported back to it. */
  #sent: number | undefined;
  #hasShownEnd = false;

  constructor(process: Process) {
    const { onSignal } = process;
    this.#process = process;
    this.traps = new Traps(process);
    process.onSignal = (signal, fault) => {
      if (signal === this.#sent || this.passed.includes(signal)) {
        [this.#sent, this.#delivered] = [undefined, signal];
        return onSignal?.(signal, fault) ?? "deliver";
      }
      this.#held = this.#stopWith(signal, { message: fault?.message });
      return "halt";
    };
    this.#unhook = () => Object.assign(process, { onSignal });
  }

  resume({ threads, stepping, signal }: Resumption): void {
    const process = this.#process;
    this.#delivered = signal?.number;
    if (!signal || signal.number !== this.#held?.signal || signal.thread !== this.#held.thread) {
      process.dropSignal();
      this.#sent = signal?.number;
      if (signal) process.kill(signal.number, signal.thread);
    }
    this.#held = undefined;
    this.#stepping = stepping;
    this.#hasStepped = false;
    process.favour(stepping ? [stepping] : threads);
    this.traps.arm();
  }

  /** Runs at most so many instructions, and gives why it stopped, if it did. */
  advance(steps: number): Stop | Exit | undefined {
    const process = this.#process;
    try {
      const outcome = this.#stepping ? this.#step(this.#stepping, steps) : process.advance(steps);
      if (process.exit) return this.#ending(process.exit);
      if (outcome === "paused") return undefined;
      return this.#held ?? this.#stopWith(Signal.trap, { cause: this.traps.hit });
    } catch (error) {
      // A fault that only the model raises has no signal. It comes again if the program goes on unchanged.
      if (isFault(error)) return this.#stopWith(Signal.trap, { message: error.message });
      throw error;
    }
  }

  interrupt(): Stop {
    return this.#stopWith(Signal.int);
  }

  /** Leaves the process as if it had never had a debugger. A signal at which it stopped is still delivered. */
  release(): void {
    this.traps.clear();
    this.#process.favour([]);
    this.#unhook();
  }

  /** A step over a system call that waits ends when the call does, and other threads run meanwhile. */
  #step(thread: Thread, steps: number): ReturnType<Process["advance"]> {
    const process = this.#process;
    const { state } = process.processor;
    for (let left = steps; left > 0; left--) {
      // A thread that has ended leaves the rest running.
      if (!process.threads.includes(thread)) return process.advance(left);
      process.select(thread);
      const [pc, wasWaiting] = [state.get("pc"), thread.waiting];
      const prepared = process.advance(0);
      if (prepared !== "paused") return prepared;
      if (process.thread === thread && !thread.waiting) {
        // Entering a signal's handler is a step too.
        if (this.#hasStepped || wasWaiting || state.get("pc") !== pc) return "halted";
        this.#hasStepped = true;
      }
      const outcome = process.advance(1);
      if (outcome !== "paused") return outcome;
    }
    return "paused";
  }

  /** An end that the debugger has had no warning of, such as a deadlock, is first shown as a stop, to be looked at. */
  #ending(exit: Exit): Stop | Exit {
    const isExpected = !exit.reason || (exit.signal !== undefined && exit.signal === this.#delivered);
    if (isExpected || this.#hasShownEnd || this.#process.threads.length === 0) return exit;
    this.#hasShownEnd = true;
    return this.#stopWith(Signal.abort, { message: exit.reason });
  }

  #stopWith(signal: number, details: Pick<Stop, "cause" | "message"> = {}): Stop {
    const { thread, threads } = this.#process;
    return { signal, thread: threads.includes(thread) ? thread : threads[0], ...details };
  }
}
