import type { Statement } from "@bfsim/behaviour";

/** An instruction as the processor runs it. Wherever the code compiled from its statements gives up, its step runs. */
export interface Binding {
  readonly step: () => void;
  /** Without them, compiled code calls the step. */
  readonly statements?: readonly Statement[];
  /** Runs one row of a tile, where nothing needs to see the instruction whole. */
  readonly runRow?: (row: number) => void;
  /** Whether it tells an observer of floating-point lanes. */
  readonly reportsLanes?: boolean;
  /** Whether it holds under any FPCR and FPMR. */
  readonly ignoresControls?: boolean;
}
