import type { Environment } from "../core/environment.js";
import type { Pass } from "./kernel.js";

/** Binary32 elements are held as integers, because reading a NaN as a float may change its bits. */
export type Elements = Uint16Array | Int32Array | Float64Array;

/**
 * Applies one function to each element. No two functions share a loop, so that the engine can inline each in its own.
 */
export interface ArrayLoop {
  /** The same function in SIMD, where there is one. */
  readonly pass?: Pass;
  scalar(out: Elements, inputs: readonly Elements[], start: number, end: number, env: Environment): void;
}
