import { Machine } from "@bfsim/core";
import { type LaneExplanation, LaneTypes, LaneWatcher } from "@bfsim/explain";
import type { Program, Run } from "@bfsim/runtime";
import { isFault, type Snapshot } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { fromBase64 } from "./base64.js";
import { type Example, prepare, startingRegisters } from "./example.js";
import { disassemble } from "./object-file.js";
import { StoreLog } from "./stores.js";

export interface Write {
  readonly step: number;
  readonly word: number;
}

/** Memory that the page shows: a buffer, a section of data, or the part of the stack that is in use. */
export interface Area {
  readonly name: string;
  readonly address: bigint;
  readonly bytes: Uint8Array;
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
  readonly types: LaneTypes;
  /** Of the instruction that ran last. */
  readonly lastAddress: bigint;
  readonly areas: readonly Area[];
}

/** Half a frame, after which the page gets a turn. */
const SLICE_MILLISECONDS = 8;
const STEPS_BETWEEN_CLOCKS = 32;
const MOST_CHECKPOINTS = 48;
const CHECKPOINT_BYTES = 1 << 26;
const OUTPUT_KEPT = 4096;
const STACK_BYTES = 1 << 19;

/** A run that can be wound to any step. It goes back by running forward from a checkpoint. */
export class Timeline {
  readonly machine: Machine;
  /** Where the run ends, once it has been that far. */
  end: { readonly step: number; readonly fault?: string } | undefined;
  /** The latest step that it has reached. */
  furthest = 0;
  readonly stores = new StoreLog();
  readonly #checkpoints: Moment[] = [];
  readonly #program: Program;
  readonly #run: Run<unknown>;
  /** Of the instructions of an object file, by address. */
  readonly #lines: ReadonlyMap<bigint, number> | undefined;
  readonly #returnAddress: bigint;
  readonly #mostCheckpoints: number;
  #addressesByLine: Map<number, bigint> | undefined;
  #types: LaneTypes;
  #lastAddress = 0n;
  #output = "";
  #writes = new Map<string, Write>();
  #current: Write = { step: 0, word: 0 };

  constructor(example: Example) {
    const { cpu, vl, svl, source, object } = example;
    const machine = new Machine({ cpu, vl, svl });
    prepare(machine.state, example);
    this.#types = new LaneTypes(machine.registry, Object.keys(example.registers));
    const write = (bytes: Uint8Array): void => {
      this.#output = (this.#output + new TextDecoder().decode(bytes)).slice(-OUTPUT_KEPT);
    };
    this.machine = machine;
    this.#program = machine.loadProgram(object ? fromBase64(object.base64) : source, {
      file: object?.file ?? "the source",
      write,
    });
    this.#lines = object && disassemble(object).lines;
    // A `Run` cannot be wound back once it ends, so it only sets the machine up, which is then driven directly.
    this.#run = object ? this.#program.startCall(object.entry) : this.#program.start();
    if (object) this.#prepareCall(example);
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
      memory: (event) => {
        const { step } = this.#current;
        if (event.access === "write" && step > this.furthest) this.stores.add(step, event);
      },
      after: ({ address, word }) => {
        this.#lastAddress = address;
        this.#types.note(word);
      },
    };
    this.#checkpoint();
    this.#advance(0);
  }

  lineAt(address: bigint): number | undefined {
    return this.#lines ? this.#lines.get(address) : this.#program.lineAt(address);
  }

  /** The address of the first instruction on a line. */
  addressAt(line: number): bigint | undefined {
    if (!this.#addressesByLine) {
      this.#addressesByLine = new Map();
      for (const { address, size, permissions } of this.machine.state.memory.regions) {
        for (let offset = permissions.includes("x") ? (size & ~3) - 4 : -1; offset >= 0; offset -= 4) {
          this.#addressesByLine.set(this.lineAt(address + BigInt(offset)) ?? 0, address + BigInt(offset));
        }
      }
    }
    return this.#addressesByLine.get(line);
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
      this.#lastAddress = nearest.lastAddress;
      this.#types = nearest.types.copy();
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

  /** The starting values are the arguments. The stack is mapped whole, because only a `Run` can grow it. */
  #prepareCall(example: Example): void {
    const { state } = this.machine;
    state.assign(startingRegisters(example, state));
    this.machine.steps = 0;
    const stack = state.memory.regionAt(state.get("sp") - 1n);
    if (!stack || stack.size >= STACK_BYTES) return;
    state.memory.unmap(stack);
    state.memory.map({
      name: stack.name,
      address: stack.address + BigInt(stack.size - STACK_BYTES),
      size: STACK_BYTES,
    });
  }

  #areas(): Area[] {
    const { state } = this.machine;
    const sp = state.get("sp");
    return state.memory.regions.flatMap(({ name, address, size, permissions }) => {
      const end = address + BigInt(size);
      const start = name === "the stack" ? sp : address;
      const isShown = permissions === "rw" && start >= address && start < end;
      return isShown ? [{ name, address: start, bytes: state.memory.read(start, Number(end - start)) }] : [];
    });
  }

  #advance(steps: number): void {
    const { machine } = this;
    this.#current = { step: machine.steps, word: 0 };
    try {
      // This renews the allowance of the supplied routines, such as memcpy.
      if (this.#lines && machine.wordAt(machine.state.get("pc")) !== undefined) this.#run.advance(0);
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
    const symbol = this.#program.locate(pc);
    return symbol && this.#program.undefinedSymbols.includes(symbol)
      ? `the file does not define ${symbol}`
      : `there is no code at ${hex(pc)}`;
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
      types: this.#types.copy(),
      lastAddress: this.#lastAddress,
      areas: this.#areas(),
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
