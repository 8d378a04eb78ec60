import type { Environment } from "../core/environment.js";
import type { Pass } from "./kernel.js";

/** bfloat16 patterns, binary32 patterns, which are never read as floats, or doubles. */
export type Elements = Uint16Array | Int32Array | Float64Array;

/** An elementwise operation. Each has a loop of its own, in which the engine can inline the scalar function. */
export interface Operation {
  /** Absent if there is no lane arithmetic for it. */
  readonly pass?: Pass;
  scalar(out: Elements, inputs: readonly Elements[], start: number, end: number, env: Environment): void;
}
