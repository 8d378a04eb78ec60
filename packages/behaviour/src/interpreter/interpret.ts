import type { Cpu } from "@bfsim/state";
import { type Behaviour, type Statement, statementsOf } from "../nodes.js";
import { type Effect, effectOf } from "./effects.js";
import { Evaluator } from "./evaluator.js";
import { Frame, writesZa } from "./frame.js";
import { laneReporter, zaReporter } from "./reporting.js";

/** Runs one instruction, and keeps its description for the compiler and for tools. */
export interface InterpretedStep {
  (): void;
  readonly statements: readonly Statement[];
  /** Runs only one row of an assignment to a tile. */
  readonly runRow: (row: number) => void;
  /** Whether it tells the observer that it was bound to of any lanes. */
  readonly reportsLanes: boolean;
}

/** The rows of the tile that these statements write, or 1. */
export function rowsOf([first]: readonly Statement[]): number {
  return first?.kind === "assignment" && first.to.kind === "lanes" ? first.to.rows : 1;
}

/**
 * The step that does what a description says, one lane at a time and in exact arithmetic. This is the reference: compiled
 * code must do the same, and leaves to it whatever is rare.
 */
export function interpret(cpu: Cpu, behaviour: Behaviour): InterpretedStep {
  const statements = statementsOf(behaviour);
  const frame = new Frame(cpu, writesZa(statements));
  const evaluator = new Evaluator(frame);
  const effects = statements.map((statement) => effectOf(statement, evaluator));
  const reportZa = cpu.watcher && zaReporter(statements, evaluator);
  const reportLanes = cpu.observer?.lane && laneReporter(statements, evaluator);
  const rows = rowsOf(statements);
  const environment = frame.inZa ? undefined : frame.controls?.environment;

  const runRow = (row: number): void => {
    frame.run++;
    frame.row = row;
    if (environment) environment.flags = 0;
    if (row === 0) reportZa?.();
    for (let at = 0; at < effects.length; at++) effects[at].prepare();
    reportLanes?.();
    for (let at = 0; at < effects.length; at++) effects[at].commit();
    if (environment) cpu.words[cpu.fpsrIndex] |= environment.flags;
  };
  const step = (
    rows > 1 || environment || reportZa || reportLanes
      ? () => {
          for (let row = 0; row < rows; row++) runRow(row);
        }
      : plainStep(frame, effects)
  ) as { -readonly [Key in keyof InterpretedStep]: InterpretedStep[Key] } & (() => void);
  step.statements = statements;
  step.runRow = runRow;
  step.reportsLanes = reportLanes !== undefined;
  return step;
}

function plainStep(frame: Frame, effects: readonly Effect[]): () => void {
  const only = effects[0];
  if (effects.length === 1) {
    return () => {
      frame.run++;
      only.prepare();
      only.commit();
    };
  }
  return () => {
    frame.run++;
    for (let at = 0; at < effects.length; at++) effects[at].prepare();
    for (let at = 0; at < effects.length; at++) effects[at].commit();
  };
}

export function isInterpreted(step: () => void): step is InterpretedStep {
  return "statements" in step;
}
