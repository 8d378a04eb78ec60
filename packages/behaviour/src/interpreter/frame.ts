import { fromFpcr } from "@bfsim/bfloat16/softfloat";
import type { Cpu } from "@bfsim/state";
import type { Controls, Statement } from "../nodes.js";
import type { Value } from "../types.js";

export type Evaluate<Result = Value> = (lane: number) => Result;

export function writesZa(statements: readonly Statement[]): boolean {
  return statements.some((each) => each.kind === "assignment" && each.to.kind === "lanes" && each.to.file === "za");
}

/** The controls that an instruction's floating-point operations run under. */
export function controlsOf(cpu: Cpu, inZa: boolean): Controls {
  const environment = fromFpcr(cpu.fpcr);
  environment.defaultNaN ||= inZa;
  return { environment, fpmr: cpu.fpmr, inZa };
}

/** What the parts of one bound instruction share. */
export class Frame {
  readonly cpu: Cpu;
  readonly inZa: boolean;
  /** Counts the instruction's runs, so that a value can be kept for one of them. */
  run = 0;
  /** The row of a tile that is being worked on. */
  row = 0;
  /** Made only for an instruction that has floating-point operations or saturates. */
  controls: Controls | undefined;

  constructor(cpu: Cpu, inZa: boolean) {
    this.cpu = cpu;
    this.inZa = inZa;
  }

  requireControls(): Controls {
    this.controls ??= controlsOf(this.cpu, this.inZa);
    return this.controls;
  }

  /** A function that computes its result once in each run. */
  once<Result>(compute: () => Result): () => Result {
    let run = -1;
    let result: Result;
    return () => {
      if (run !== this.run) result = compute();
      run = this.run;
      return result;
    };
  }
}
