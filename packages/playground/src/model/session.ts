import { AssemblyError, type Diagnostic } from "@bfsim/assembler";
import type { Executed, LaneExplanation } from "@bfsim/explain";
import { hex } from "@bfsim/state/internal";
import { pointerIn } from "./buffers.js";
import { type Example, startingState } from "./example.js";
import { Frame } from "./frame.js";
import { bytesOf, sizeOf } from "./lanes.js";
import { buildProgram, type Program } from "./program.js";
import { type Lane, type MemoryElement, nameOf, type Outlook, type Scene } from "./scene.js";
import { findStoredByte } from "./stores.js";
import { type Moment, Timeline } from "./timeline.js";

/** A run pauses after so many steps, lest a forgotten endless loop drain a battery. */
export const LONGEST_RUN = 20_000_000;
const REDRAW_MILLISECONDS = 250;
/** How many writes to other lanes of a register are looked past, in search of the last one to a lane. */
const MOST_WRITES_SEARCHED = 256;

/** The instruction that last wrote a value in memory, and where it had the value from. */
export interface Store extends Pick<Executed, "step" | "address" | "text"> {
  readonly register?: string;
  /** Absent where that is a general register. */
  readonly lane?: Lane;
}

/** All that the page knows. Its methods are the things that a visitor can do. */
export class Session {
  example: Example;
  outlook: Outlook;
  /** The last program that assembled. */
  program: Program = buildProgram({ source: "" });
  diagnostics: readonly Diagnostic[] = [];
  timeline: Timeline;
  frame: Frame;
  running = false;
  /** Of the selected lane. Absent while it is being worked out, and where no instruction has written the lane. */
  explanation: LaneExplanation | undefined;
  /** Of the selected value in memory. The explanation is then of the lane that was stored. */
  store: Store | undefined;
  /** The line of the editor that the visitor last pointed at, until the run moves. */
  line: number | undefined;
  explaining = false;
  /** Whether the visitor chose the selection, rather than an example or a link. */
  picked = false;
  onChange: () => void = () => {};
  #assembled = "";
  /** Whether the visitor chose the mode to start in, which pasting then leaves alone. */
  #choseMode = false;
  /** Counts the tasks begun. A task that finds a later one has begun gives up. */
  #task = 0;

  constructor({ example, outlook }: Scene) {
    this.example = example;
    this.outlook = outlook;
    [this.timeline, this.frame] = this.#begin();
  }

  open({ example, outlook }: Scene): Promise<void> {
    this.outlook = outlook;
    this.picked = false;
    this.program = buildProgram({ source: "" });
    this.diagnostics = [];
    this.#assembled = "";
    this.#choseMode = false;
    this.line = undefined;
    return this.edit(example);
  }

  chooseMode(streaming: boolean): Promise<void> {
    this.#choseMode = true;
    return this.edit({ ...this.example, streaming });
  }

  /** Takes a whole new source. Of the old example it keeps the machine, and the starting values that the source uses. */
  replace(source: string): Promise<void> {
    this.#assemble({ source });
    this.outlook = { za: this.outlook.za, notation: this.outlook.notation };
    if (this.diagnostics.length > 0)
      return this.edit({ ...this.example, source, streaming: this.#choseMode && this.example.streaming });
    const { registers: named, usesFpmr, needsStreaming } = this.program;
    const used = Object.entries(this.example.registers).filter(([name]) =>
      name === "fpmr" ? usesFpmr : named.has(name.split(".")[0]),
    );
    const buffers = this.example.buffers?.filter(({ name }) => used.some(([, text]) => pointerIn(text)?.name === name));
    const streaming = this.#choseMode ? this.example.streaming : needsStreaming;
    return this.edit({ ...this.example, source, streaming, buffers, registers: Object.fromEntries(used) });
  }

  /** What the editor shows. */
  get text(): string {
    return this.program.disassembly?.text ?? this.example.source;
  }

  /** Runs a changed example as far as the old one had run. Throws an `InputError` at once if its state is bad. */
  edit(example: Example): Promise<void> {
    startingState(example);
    this.example = example;
    [this.timeline, this.frame] = this.#begin();
    const { step } = this.outlook;
    return step === undefined ? this.#travel(LONGEST_RUN, 0, true) : this.goTo(step);
  }

  /** Marks what the instruction of that step changed. */
  goTo(step: number): Promise<void> {
    this.line = undefined;
    return this.#travel(Math.max(step, 0), Math.max(step - 1, 0), false);
  }

  /** Runs on to the end, or from the start again if it is there. */
  run(): Promise<void> {
    const from = this.atEnd ? 0 : this.step;
    return this.#travel(from + LONGEST_RUN, from, true);
  }

  pause(): Promise<void> {
    return this.goTo(this.step);
  }

  /** Selects a lane, or else a value in memory, or nothing. */
  select(selection: Lane | undefined, element?: MemoryElement): Promise<void> {
    this.outlook = { ...this.outlook, selection, element };
    this.picked = (selection ?? element) !== undefined;
    this.line = undefined;
    return this.running ? this.pause() : this.#explain(++this.#task);
  }

  look(change: Partial<Pick<Outlook, "za" | "notation">>): void {
    this.outlook = { ...this.outlook, ...change };
    this.onChange();
  }

  get step(): number {
    return this.frame.moment.step;
  }

  get atEnd(): boolean {
    return this.step === this.timeline.end?.step;
  }

  /** The selected lane, if it exists at the present vector length. */
  get selection(): Lane | undefined {
    const { selection } = this.outlook;
    return selection && this.frame.has(selection) ? selection : undefined;
  }

  /** The lanes that the selected one came from. */
  get sources(): Lane[] {
    if (this.store) return this.store.lane ? [this.store.lane] : [];
    if (this.explanation?.kind !== "computed") return [];
    return this.explanation.sources.map(({ register, lane, format }) => ({
      register,
      lane,
      size: sizeOf(format),
    }));
  }

  #assemble({ source, object }: Pick<Example, "source" | "object">): void {
    try {
      if (object || source !== this.#assembled) {
        this.#assembled = source;
        this.program = buildProgram({ source, object });
        this.diagnostics = [];
      }
    } catch (error) {
      if (!(error instanceof AssemblyError)) throw error;
      this.diagnostics = error.diagnostics;
    }
  }

  #begin(): [Timeline, Frame] {
    this.#assemble(this.example);
    const timeline = new Timeline({ ...this.example, source: this.program.source });
    return [timeline, new Frame(timeline.machine.state, timeline.approach(0).moment)];
  }

  /** Gives nothing if a later task took over. */
  async #seek(task: number, goal: number, onSlice?: (moment: Moment) => void): Promise<Moment | undefined> {
    while (task === this.#task) {
      const { moment, arrived } = this.timeline.approach(goal);
      if (arrived) return moment;
      onSlice?.(moment);
      await new Promise((resume) => setTimeout(resume));
    }
    return undefined;
  }

  async #travel(goal: number, baseline: number, toEnd: boolean): Promise<void> {
    const task = ++this.#task;
    this.outlook = { ...this.outlook, step: toEnd ? undefined : goal };
    let drawn = performance.now() - REDRAW_MILLISECONDS;
    const showProgress = (moment: Moment): void => {
      this.running = true;
      this.explanation = undefined;
      if (performance.now() - drawn < REDRAW_MILLISECONDS) return;
      this.frame.show(moment, moment);
      this.onChange();
      drawn = performance.now();
    };
    const since = await this.#seek(task, baseline, showProgress);
    const moment = await this.#seek(task, goal, showProgress);
    if (!since || !moment || task !== this.#task) return;
    this.running = false;
    this.frame.show(moment, since);
    await this.#explain(task);
  }

  #nextStore({ address, format }: MemoryElement, step: number): Store {
    const { machine } = this.timeline;
    const pc = machine.state.get("pc");
    const site = { step, address: hex(pc), text: machine.registry.print(machine.wordAt(pc) ?? 0) };
    const { register, offset = 0 } = findStoredByte(machine, BigInt(address)) ?? {};
    if (!register?.startsWith("z")) return { ...site, register };
    return { ...site, register, lane: { register, size: sizeOf(format), lane: Math.floor(offset / bytesOf(format)) } };
  }

  async #explain(task: number): Promise<void> {
    let { selection } = this;
    let { moment } = this.frame;
    this.explanation = this.store = undefined;
    const { element } = this.outlook;
    const step = element && this.timeline.stores.lastStepAt(BigInt(element.address), this.step);
    if (element && step) {
      this.explaining = true;
      const before = await this.#seek(task, step - 1, this.onChange);
      if (!before || task !== this.#task) return;
      this.store = this.#nextStore(element, step);
      [selection, moment] = [this.store.lane, before];
    }
    let write = selection && moment.writes.get(selection.register);
    for (let searched = 1; selection && write; searched++) {
      this.explaining = true;
      const before = await this.#seek(task, write.step - 1, this.onChange);
      if (!before || task !== this.#task) return;
      const explanation = this.timeline.explainNext(nameOf(selection));
      if (explanation.kind !== "untouched" || searched === MOST_WRITES_SEARCHED) {
        this.explanation = explanation;
        break;
      }
      write = before.writes.get(selection.register);
    }
    this.explaining = false;
    this.onChange();
  }
}
