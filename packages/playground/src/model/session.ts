import { AssemblyError, type Diagnostic } from "@bfsim/assembler";
import type { LaneExplanation } from "@bfsim/explain";
import { type Example, startingState } from "./example.js";
import { Frame } from "./frame.js";
import { buildProgram, type Program } from "./program.js";
import { FORMAT_SIZES, type Lane, nameOf, type Outlook, type Scene } from "./scene.js";
import { type Moment, Timeline } from "./timeline.js";

/** A run pauses after so many steps, lest a forgotten endless loop drain a battery. */
export const LONGEST_RUN = 20_000_000;
const REDRAW_MILLISECONDS = 250;
/** How many writes to other lanes of a register are looked past, in search of the last one to a lane. */
const MOST_WRITES_SEARCHED = 256;

/** All that the page knows. Its methods are the things that a visitor can do. */
export class Session {
  example: Example;
  outlook: Outlook;
  /** The last program that assembled. */
  program: Program = buildProgram("");
  diagnostics: readonly Diagnostic[] = [];
  timeline: Timeline;
  frame: Frame;
  running = false;
  /** Of the selected lane. Absent while it is being worked out, and where no instruction has written the lane. */
  explanation: LaneExplanation | undefined;
  explaining = false;
  /** Whether the visitor chose the selection, rather than an example or a link. */
  picked = false;
  onChange: () => void = () => {};
  #assembled = "";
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
    this.program = buildProgram("");
    this.diagnostics = [];
    this.#assembled = "";
    return this.edit(example);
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

  select(selection: Lane | undefined): Promise<void> {
    this.outlook = { ...this.outlook, selection };
    this.picked = selection !== undefined;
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
    if (this.explanation?.kind !== "computed") return [];
    return this.explanation.sources.map(({ register, lane, format }) => ({
      register,
      lane,
      size: FORMAT_SIZES[format],
    }));
  }

  #begin(): [Timeline, Frame] {
    const { source } = this.example;
    try {
      if (source !== this.#assembled) {
        this.#assembled = source;
        this.program = buildProgram(source);
        this.diagnostics = [];
      }
    } catch (error) {
      if (!(error instanceof AssemblyError)) throw error;
      this.diagnostics = error.diagnostics;
    }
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

  async #explain(task: number): Promise<void> {
    const { selection } = this;
    let write = selection && this.frame.moment.writes.get(selection.register);
    this.explanation = undefined;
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
