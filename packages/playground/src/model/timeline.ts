import { Machine } from "@bfsim/core";
import { type LaneExplanation, LaneWatcher } from "@bfsim/explain";
import type { Program } from "@bfsim/runtime";
import { isFault, type Snapshot } from "@bfsim/state";
import { type Example, startingState } from "./example.js";

export interface Write {
  readonly step: number;
  readonly word: number;
}

/** A run after some number of instructions. */
export interface Moment {
  readonly step: number;
  readonly snapshot: Snapshot;
  /** The same without memory, which is cheaper to look at. */
  readonly registers: Snapshot;
  /** The end of what the program has printed. */
  readonly output: string;
  /** The last instruction that wrote each register. */
  readonly writes: ReadonlyMap<string, Write>;
}

/** Half a frame, after which the page gets a turn. */
const SLICE_MILLISECONDS = 8;
const STEPS_BETWEEN_CLOCKS = 32;
const MOST_CHECKPOINTS = 48;
const CHECKPOINT_BYTES = 1 << 26;
const OUTPUT_KEPT = 4096;

/** A run that can be wound to any step. It goes back by running forward from a checkpoint. */
export class Timeline {
  readonly machine: Machine;
  /** Where the run ends, once it has been that far. */
  end: { readonly step: number; readonly fault?: string } | undefined;
  /** The latest step that it has reached. */
  furthest = 0;
  readonly #checkpoints: Moment[] = [];
  readonly #program: Program;
  readonly #returnAddress: bigint;
  readonly #mostCheckpoints: number;
  #output = "";
  #writes = new Map<string, Write>();
  #current: Write = { step: 0, word: 0 };

  constructor(example: Example) {
    const machine = new Machine({ cpu: example.cpu, state: startingState(example).toJSON() });
    const write = (bytes: Uint8Array): void => {
      this.#output = (this.#output + new TextDecoder().decode(bytes)).slice(-OUTPUT_KEPT);
    };
    this.machine = machine;
    this.#program = machine.loadProgram(example.source, { file: "the source", write });
    // A `Run` cannot be wound back once it ends, so it only sets the machine up, which is then driven directly.
    this.#program.start();
    this.#returnAddress = machine.state.get("x30");
    const mapped = machine.state.memory.regions.reduce((sum, { size }) => sum + size, 0);
    this.#mostCheckpoints = Math.min(MOST_CHECKPOINTS, Math.ceil(CHECKPOINT_BYTES / mapped));
    machine.observer = {
      before: ({ word }) => {
        this.#current = { step: this.#current.step + 1, word };
      },
      register: (access, name) => {
        if (access === "write") this.#writes.set(name, this.#current);
      },
    };
    this.#checkpoint();
    this.#advance(0);
  }

  lineAt(address: bigint): number | undefined {
    return this.#program.lineAt(address);
  }

  /** Works towards a step for one slice of time. It has arrived if it is there, or at the end. */
  approach(goal: number): { moment: Moment; arrived: boolean } {
    const { machine } = this;
    const target = (): number => Math.min(goal, this.end?.step ?? goal);
    const nearest = this.#checkpoints.findLast(({ step }) => step <= target()) as Moment;
    if (machine.steps > target() || machine.steps < nearest.step) {
      machine.state.restore(nearest.snapshot);
      machine.steps = nearest.step;
      this.#output = nearest.output;
      this.#writes = new Map(nearest.writes);
    }
    const deadline = performance.now() + SLICE_MILLISECONDS;
    while (machine.steps < target() && performance.now() < deadline) {
      this.#advance(Math.min(target() - machine.steps, STEPS_BETWEEN_CLOCKS));
    }
    return { moment: this.#checkpoint(), arrived: machine.steps === target() };
  }

  /** Runs the next instruction, and explains what it does to a lane. */
  explainNext(lane: string): LaneExplanation {
    const watcher = new LaneWatcher(this.machine, lane, { step: this.machine.steps + 1 });
    try {
      this.#current = { step: this.machine.steps, word: 0 };
      this.machine.step();
      return watcher.explain();
    } finally {
      watcher.detach();
    }
  }

  #advance(steps: number): void {
    const { machine } = this;
    this.#current = { step: machine.steps, word: 0 };
    try {
      const outcome = machine.advance(steps);
      if (outcome === "halted") this.end = { step: machine.steps };
      if (outcome === "finished") this.end = { step: machine.steps, fault: this.#strayBranch() };
    } catch (error) {
      this.end = { step: machine.steps, fault: isFault(error) ? error.reason : (error as Error).message };
    }
    this.furthest = Math.max(this.furthest, machine.steps);
  }

  /** The code may be left by running off its end, or by returning from it. */
  #strayBranch(): string | undefined {
    const pc = this.machine.state.get("pc");
    if (this.machine.steps === 0 || pc === this.#returnAddress || this.machine.wordAt(pc - 4n) !== undefined)
      return undefined;
    return `there is no code at 0x${pc.toString(16)}`;
  }

  #checkpoint(): Moment {
    const { steps: step, state } = this.machine;
    const checkpoints = this.#checkpoints;
    const at = checkpoints.findLastIndex((moment) => moment.step <= step);
    if (checkpoints[at]?.step === step) return checkpoints[at];
    const moment = {
      step,
      snapshot: state.snapshot(),
      registers: state.snapshot({ memory: false }),
      output: this.#output,
      writes: new Map(this.#writes),
    };
    checkpoints.splice(at + 1, 0, moment);
    if (checkpoints.length > this.#mostCheckpoints) {
      // Drop the one that leaves the smallest gap for its distance, so that they stay dense near the present.
      const losses = checkpoints
        .slice(1, -1)
        .map((each, before) => (checkpoints[before + 2].step - checkpoints[before].step) / Math.abs(each.step - step));
      checkpoints.splice(1 + losses.indexOf(Math.min(...losses)), 1);
    }
    return moment;
  }
}
