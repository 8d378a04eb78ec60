import type { Fault, Memory } from "@bfsim/state";
import type { SignalInfo } from "./thread.js";

export const Signal = { ill: 4, trap: 5, bus: 7, kill: 9, segv: 11, pipe: 13, alrm: 14, stop: 19 };
export const HIGHEST_SIGNAL = 64;
/** Signals from this number on are queued. A lower one is dropped if it is already pending. */
export const FIRST_REAL_TIME = 32;

/** `si_code`, for a signal that is no fault. */
export const Sender = { user: 0, thread: -6, kernel: 0x80 };

const NAMES =
  "HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS";

export function signalName(signal: number): string {
  return signal < FIRST_REAL_TIME ? `SIG${NAMES.split(" ")[signal - 1]}` : `signal ${signal}`;
}

/** Those that Linux ignores unless told otherwise, and those that would stop a process, which nothing could continue. */
export function isHarmless(signal: number): boolean {
  return /^SIG(CHLD|CONT|URG|WINCH|STOP|TSTP|TTIN|TTOU)$/.test(signalName(signal));
}

export function maskOf(signal: number): bigint {
  return 1n << BigInt(signal - 1);
}

/** A mask without the two signals that cannot be blocked. */
export function blockable(mask: bigint): bigint {
  return mask & ~(maskOf(Signal.kill) | maskOf(Signal.stop));
}

/** The signal that Linux sends for a fault. A fault that only the model raises has none. */
export function signalFor(fault: Fault, pc: bigint, memory: Memory): SignalInfo | undefined {
  const detail = fault.badAddress ?? pc;
  // The first code of each signal is the one wanted: ILL_ILLOPC, TRAP_BRKPT, BUS_ADRALN and SEGV_MAPERR.
  switch (fault.kind) {
    case "undefined":
    case "not-streaming":
    case "illegal-in-streaming":
    case "za-disabled":
    case "unpredictable":
      return { signal: Signal.ill, code: 1, detail: pc };
    case "breakpoint":
      return { signal: Signal.trap, code: 1, detail: pc };
    case "alignment":
      return { signal: Signal.bus, code: 1, detail };
    case "memory": {
      if (pc % 4n !== 0n) return { signal: Signal.bus, code: 1, detail: pc };
      const isMapped = memory.regionAt(detail) !== undefined;
      return { signal: Signal.segv, code: isMapped ? 2 : 1, detail, syndrome: syndromeOf(fault, isMapped) };
    }
    default:
      return undefined;
  }
}

/** An instruction or data abort from EL0, by a permission or translation fault at level 3. */
function syndromeOf({ site, reason }: Fault, isMapped: boolean): bigint {
  const abort = site?.word === undefined ? 0x8200_0000n : 0x9200_0000n;
  return abort | (reason.includes("cannot write") ? 0x40n : 0n) | (isMapped ? 0xfn : 0x7n);
}
