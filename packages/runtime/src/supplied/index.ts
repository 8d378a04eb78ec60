import { ALLOCATION_ROUTINES } from "./allocation.js";
import { BYTE_ROUTINES } from "./bytes.js";
import type { Routine } from "./routine.js";
import { SME_ROUTINES } from "./sme.js";
import { STRING_ROUTINES } from "./strings.js";
import { SUPPORT_ROUTINES } from "./support.js";

export type { CLibrary } from "./routine.js";

/** A routine's stub is `svc #(FIRST_ROUTINE + its index)` and `ret`. */
const FIRST_ROUTINE = 0xbf00;
const SVC = 0xd4000001;
const RET = 0xd65f03c0;

/** What compiled code calls without being asked to, and what a kernel needs of a C library. */
const ROUTINES = Object.entries({
  ...BYTE_ROUTINES,
  ...STRING_ROUTINES,
  ...SME_ROUTINES,
  ...ALLOCATION_ROUTINES,
  ...SUPPORT_ROUTINES,
});

export const ROUTINE_NAMES: readonly string[] = ROUTINES.map(([name]) => name);

export function stubOf(index: number): number[] {
  return [(SVC | ((FIRST_ROUTINE + index) << 5)) >>> 0, RET];
}

/** The supplied routines are exact to the byte and need no start-up. A library's `errno` must stay its own, though. */
export function replacesCLibrary(name: string): boolean {
  return ROUTINE_NAMES.includes(name) && name !== "__errno_location";
}

/** The routine that an SVC asks for, if any. */
export function routineOf(immediate: number): Routine | undefined {
  return ROUTINES[immediate - FIRST_ROUTINE]?.[1];
}
