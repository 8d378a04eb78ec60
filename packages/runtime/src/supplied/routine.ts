import type { Guest } from "../guest.js";
import type { Heap } from "./heap.js";

/** What the supplied routines of one program keep. */
export interface CLibrary {
  readonly heap: Heap;
  /** The address of `errno`. */
  readonly errno: bigint;
}

/** Does a function's work on the host. It changes no register but its results. */
export type Routine = (guest: Guest, library: CLibrary) => void;

/** By the names of their symbols. */
export type Routines = Readonly<Record<string, Routine>>;
