import type { Cpu } from "@bfsim/state";
import { type Behaviour, type Controls, type Statement, statementsOf } from "../nodes.js";
import { type Effect, effectOf, plainStep } from "./effects.js";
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

type Writable<Members> = { -readonly [Key in keyof Members]: Members[Key] };

/** The rows of the tile that these statements write, or 1. */
export function rowsOf(statements: readonly Statement[]): number {
  const first = statements[0];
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
  const isPlain = rows === 1 && !reportZa && !reportLanes && !flagsEnvironment(frame);
  const runRow = isPlain ? plainStep(frame, effects) : rowRunner(frame, effects, reportZa, reportLanes);
  const step = (isPlain ? runRow : allRows(runRow, rows)) as Writable<InterpretedStep> & (() => void);
  step.statements = statements;
  step.runRow = runRow;
  step.reportsLanes = reportLanes !== undefined;
  return step;
}

/** Where the flags that reach FPSR are raised, if any can be. */
function flagsEnvironment({ inZa, controls }: Frame): Controls["environment"] | undefined {
  return inZa ? undefined : controls?.environment;
}

function rowRunner(
  frame: Frame,
  effects: readonly Effect[],
  reportZa: (() => void) | undefined,
  reportLanes: (() => void) | undefined,
): (row: number) => void {
  const { cpu } = frame;
  const environment = flagsEnvironment(frame);
  return (row) => {
    frame.run++;
    frame.row = row;
    if (environment) environment.flags = 0;
    if (row === 0) reportZa?.();
    for (let at = 0; at < effects.length; at++) effects[at].prepare();
    reportLanes?.();
    for (let at = 0; at < effects.length; at++) effects[at].commit();
    if (environment) cpu.words[cpu.fpsrIndex] |= environment.flags;
  };
}

function allRows(runRow: (row: number) => void, rows: number): () => void {
  return () => {
    for (let row = 0; row < rows; row++) runRow(row);
  };
}

export function isInterpreted(step: () => void): step is InterpretedStep {
  return "statements" in step;
}
