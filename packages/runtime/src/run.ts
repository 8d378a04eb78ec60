import { DEFAULT_STEP_LIMIT, type Outcome, type Processor, type RunOptions } from "@bfsim/processor";
import { Fault, InputError, isFault } from "@bfsim/state";
import { stepLimitFault } from "@bfsim/state/internal";
import { Guest } from "./guest.js";
import { growStack } from "./stack.js";
import { type CLibrary, routineOf } from "./supplied/index.js";
import { systemCall, type Write } from "./system-calls.js";

/** A slice ends once the supplied routines have moved this many bytes, which takes some milliseconds. */
const MOST_WORK = 2 ** 26;

/** A program or a call that has been started, and runs in as many slices as its caller likes. */
export interface Run<Result> {
  /** Runs at most `steps` instructions, or to the end. Gives `halted` if an observer asked for that. */
  advance(steps?: number): Outcome;
  /** There once `advance` has given `finished`. */
  readonly result: Result | undefined;
  /** Gives up an unfinished run, and frees what it mapped. A fault does that too, as does starting another. */
  cancel(): void;
}

/** What a run needs from its program. */
export interface Host {
  readonly processor: Processor;
  readonly write: Write | undefined;
  readonly library: CLibrary;
  /** The Linux process of a program with its own C library. `advance` gives a number if that exits. */
  readonly hosted: { prepare(): void; advance(steps: number): Outcome | number } | undefined;
  locate(address: bigint): string | undefined;
  /** Says more about a fault, where the program knows more. */
  explain(fault: Fault): Fault;
}

/** What differs between running an executable, a snippet and a function. */
export interface Task<Result> {
  readonly entry: bigint;
  /** Whether the task is over when the PC comes to this address, at which there is no code. */
  endsAt(pc: bigint): boolean;
  /** Throws a `Fault` if the task may not end the program. */
  beforeExit?(status: number): void;
  /** `status` is there if the program called `exit`. */
  result(status: number | undefined): Result;
  /** Undoes the set-up. */
  release?(finished: boolean): void;
}

class SliceIsOver extends Fault {}

const active = new WeakMap<Processor, Run<unknown>>();

export function cancelRunOn(processor: Processor): void {
  active.get(processor)?.cancel();
}

export function startRun<Result>(host: Host, prepare: () => Task<Result>, options: RunOptions): Run<Result> {
  const { stepLimit = DEFAULT_STEP_LIMIT } = options;
  if (!(stepLimit >= 0) || Math.floor(stepLimit) !== stepLimit)
    throw new InputError(`the step limit must be a whole number, not ${stepLimit}`);
  cancelRunOn(host.processor);
  const run = new ActiveRun(host, prepare(), stepLimit);
  active.set(host.processor, run);
  return run;
}

/** Runs to the end. */
export function complete<Result>(run: Run<Result>): Result {
  if (run.advance() === "finished") return run.result as Result;
  run.cancel();
  throw new InputError("the run was halted before its end; to go on after a halt, use start or startCall");
}

class ActiveRun<Result> implements Run<Result> {
  result: Result | undefined;
  #state: "running" | "finished" | "cancelled" = "running";
  #status: number | undefined;
  /** What the `write` callback threw, which is no fault of the program or of a plugin. */
  #hostError: { readonly error: unknown } | undefined;
  /** The bytes that the supplied routines may still move in this slice. */
  #workLeft = 0;
  readonly #lastStep: number;
  readonly #restore: () => void;

  constructor(
    private readonly host: Host,
    private readonly task: Task<Result>,
    private readonly stepLimit: number,
  ) {
    const { processor } = host;
    const { state, locate } = processor;
    const { supervisor } = state.cpu;
    this.#lastStep = processor.steps + stepLimit;
    this.#restore = () => {
      processor.locate = locate;
      state.cpu.supervisor = supervisor;
    };
    processor.locate = (address) => host.locate(address);
    state.cpu.supervisor = (immediate) => this.#supervise(immediate);
    state.set("pc", task.entry);
    // With a list of words, even an empty one, the processor finishes wherever there is no code.
    processor.load([]);
  }

  advance(steps = Number.POSITIVE_INFINITY): Outcome {
    if (this.#state === "finished") return "finished";
    if (this.#state === "cancelled") throw new InputError("this run has faulted or was cancelled; start another");
    if (!(steps >= 0) || Math.floor(steps) !== steps)
      throw new InputError(`expected a whole number of steps, not ${steps}`);
    try {
      return this.#advance(steps);
    } catch (error) {
      const explained = isFault(error) ? this.host.explain(error) : error;
      this.cancel();
      throw explained;
    }
  }

  cancel(): void {
    if (this.#state === "running") this.#close("cancelled");
  }

  #advance(steps: number): Outcome {
    const { processor } = this.host;
    this.#workLeft = Number.isFinite(steps) ? MOST_WORK : Number.POSITIVE_INFINITY;
    const outcome = this.#execute(Math.min(processor.steps + steps, this.#lastStep));
    if (this.#hostError) throw this.#hostError.error;
    const pc = processor.state.get("pc");
    const ended = this.#status !== undefined || this.task.endsAt(pc);
    if (ended) {
      this.result = this.task.result(this.#status);
      this.#close("finished");
      return "finished";
    }
    if (outcome === "finished") {
      // Without the list, the processor itself says why there is no code here.
      processor.load();
      processor.step();
    }
    if (outcome === "halted" || processor.steps < this.#lastStep) return outcome;
    const word = processor.wordAt(pc);
    const text = processor.registry.print(word ?? 0);
    throw stepLimitFault(this.stepLimit).at({ address: pc, word, text, place: this.host.locate(pc) });
  }

  /** An instruction that faults has changed nothing, so it can be tried again, now or in the next slice. */
  #execute(lastStep: number): Outcome {
    const { processor, hosted } = this.host;
    for (;;) {
      try {
        const outcome = (hosted ?? processor).advance(lastStep - processor.steps);
        if (typeof outcome !== "number") return outcome;
        this.#exit(outcome);
        return "finished";
      } catch (error) {
        if (error instanceof SliceIsOver) return "paused";
        if (!isFault(error) || !growStack(processor.state.memory, error.badAddress)) throw error;
      }
    }
  }

  #supervise(immediate: number): void {
    const { processor, write, library } = this.host;
    const guest = new Guest(processor.state.cpu);
    const routine = routineOf(immediate);
    if (routine) {
      if (this.#workLeft <= 0) throw new SliceIsOver("step-limit", "the slice is over");
      routine(guest, library);
      this.#workLeft -= guest.work;
    } else if (immediate !== 0)
      throw new Fault("system-call", 'a Linux system call is "svc #0", with its number in x8');
    else {
      const status = systemCall(guest, write && ((...output) => this.#guarded(() => write(...output))));
      if (status === undefined) return;
      this.#exit(status);
      processor.halt();
    }
  }

  #exit(status: number): void {
    this.task.beforeExit?.(status);
    this.#status = status;
  }

  #guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.#hostError = { error };
      this.host.processor.halt();
    }
  }

  #close(state: "finished" | "cancelled"): void {
    this.#state = state;
    this.#restore();
    this.task.release?.(state === "finished");
  }
}
