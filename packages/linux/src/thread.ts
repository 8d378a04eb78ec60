import type { Cpu, Snapshot } from "@bfsim/state";
import type { Moment } from "./time.js";

/** What a system call gives the program. An error is the negative of its number. */
export type Result = bigint | number;

/** A system call that cannot end yet. */
export interface Wait {
  /** Ends the sentence "thread 2 waits…". */
  readonly purpose: string;
  readonly deadline?: Moment;
  /** The result at the deadline. By default zero. */
  readonly onTimeout?: () => Result;
  /** Asked between turns. A result ends the wait. */
  readonly poll?: () => Result | undefined;
  /** The result if a signal's handler is to run. By default EINTR. */
  readonly onSignal?: () => Result | undefined;
  /** Whether a handler with SA_RESTART has the call made again. */
  readonly isRestartable?: boolean;
  readonly futex?: { address: bigint; readonly bits: number };
}

/** What `siginfo_t` says. */
export interface SignalInfo {
  readonly signal: number;
  readonly code: number;
  /** The 64 bits at offset 16: a fault's address, or the sender's process and user. */
  readonly detail: bigint;
  readonly value?: bigint;
  /** ESR_EL1, for a fault of memory. */
  readonly syndrome?: bigint;
}

/** A thread of a process. The registers of the one whose turn it is are those of the state. */
export interface Thread {
  /** As `gettid` gives it. */
  readonly id: number;
  readonly name: string;
  /** What it is waiting for, such as `for the futex at 0x4a0010`. */
  readonly waiting: string | undefined;
}

/** All that the kernel keeps of a thread. */
export class Task implements Thread {
  /** Its registers, while they are not in the state. */
  saved: Snapshot | undefined;
  wait: Wait | undefined;
  /** What its last system call gave, until that is put in X0. */
  result: Result | undefined;
  /** When it last read a clock, which is what it reckons its deadlines from. */
  lastReading: Moment | undefined;
  /** The word to clear and wake when it ends. */
  clearOnExit = 0n;
  robustList = 0n;
  /** Signal n is bit n − 1. */
  blocked = 0n;
  /** The mask to go back to after a call that waits under another. */
  blockedBefore: bigint | undefined;
  pending: SignalInfo[] = [];
  signalStack = { address: 0n, size: 0n };
  /** The flags that `prctl` keeps with each vector length. */
  lengthFlags = { vl: 0, svl: 0 };

  constructor(
    readonly id: number,
    public name: string,
  ) {}

  get waiting(): string | undefined {
    return this.wait?.purpose;
  }
}

/** As a return from the kernel does, this makes the next store-exclusive fail. */
export function clearExclusiveMonitor(cpu: Cpu): void {
  cpu.words[cpu.exclusiveSizeIndex] = 0;
}
