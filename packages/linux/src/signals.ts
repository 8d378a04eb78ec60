import type { Fault, State } from "@bfsim/state";
import { Errno, errorNumberOf, fail } from "./errno.js";
import { USER_ID } from "./identity.js";
import { pair } from "./integers.js";
import type { Scheduler } from "./scheduler.js";
import { CONTEXT, restoreFrame, SIGNAL_RETURN, writeFrame } from "./signal-frame.js";
import { blockable, FIRST_REAL_TIME, isHarmless, maskOf, Sender, Signal } from "./signal-numbers.js";
import { clearExclusiveMonitor, type SignalInfo, type Task } from "./thread.js";
import type { UserMemory } from "./user-memory.js";

/** A `struct sigaction` of the kernel's. */
export interface Action {
  readonly handler: bigint;
  readonly flags: bigint;
  readonly restorer: bigint;
  readonly mask: bigint;
}

const DEFAULT = 0n;
const IGNORE = 1n;
const NO_ACTION: Action = { handler: DEFAULT, flags: 0n, restorer: 0n, mask: 0n };
const Flag = {
  restorer: 0x400_0000n,
  onStack: 0x800_0000n,
  restart: 0x1000_0000n,
  noDefer: 0x4000_0000n,
  resetHandler: 0x8000_0000n,
};
export const StackFlag = { inUse: 1n, disabled: 2n };
const MOST_QUEUED = 4096;

/** The parts of a process that its signals act on. */
interface Receiver {
  readonly state: State;
  readonly id: number;
  readonly user: UserMemory;
  readonly scheduler: Scheduler;
  /** Set once the process has ended. */
  readonly exit: object | undefined;
  die(signal: number, why: string | undefined, fault?: Fault): void;
}

/** What a process does on each signal, and the signals that are on their way. */
export class Signals {
  /** Whether a signal is to be held back, for a debugger to see. */
  holds: ((signal: number, fault?: Fault) => boolean) | undefined;
  /** Acts on the signal that is held back. */
  held: (() => void) | undefined;
  readonly #kernel: Receiver;
  readonly #actions = new Map<number, Action>();
  /** Those for whichever thread will take them. */
  #pending: SignalInfo[] = [];

  constructor(kernel: Receiver) {
    this.#kernel = kernel;
  }

  action(signal: number): Action {
    return this.#actions.get(signal) ?? NO_ACTION;
  }

  setAction(signal: number, action: Action): void {
    this.#actions.set(signal, action);
    if (!this.#isIgnored(signal)) return;
    const isOther = (info: SignalInfo): boolean => info.signal !== signal;
    this.#pending = this.#pending.filter(isOther);
    for (const thread of this.#kernel.scheduler.threads) thread.pending = thread.pending.filter(isOther);
  }

  /** Sends a signal from the process to itself, or to one of its threads. */
  raise(signal: number, code: number, thread?: Task): void {
    this.send({ signal, code, detail: code === Sender.kernel ? 0n : pair(this.#kernel.id, USER_ID) }, thread);
  }

  send(info: SignalInfo, thread?: Task): void {
    const queue = thread?.pending ?? this.#pending;
    if (info.signal < FIRST_REAL_TIME && queue.some(({ signal }) => signal === info.signal)) return;
    if (queue.length >= MOST_QUEUED && info.signal >= FIRST_REAL_TIME) fail("EAGAIN");
    queue.push(info);
    queue.sort((a, b) => a.signal - b.signal);
  }

  pendingFor(thread: Task): bigint {
    return [...thread.pending, ...this.#pending].reduce((mask, { signal }) => mask | maskOf(signal), 0n);
  }

  /** Removes and gives the first pending signal that is in a mask. */
  take(thread: Task, mask: bigint): SignalInfo | undefined {
    for (const queue of [thread.pending, this.#pending]) {
      const index = queue.findIndex(({ signal }) => mask & maskOf(signal));
      if (index >= 0) return queue.splice(index, 1)[0];
    }
    return undefined;
  }

  /** Acts on the pending signals that threads do not block: ends the process, or starts a handler. */
  deliver(): void {
    const kernel = this.#kernel;
    for (const thread of kernel.scheduler.threads) {
      while (!kernel.exit && !this.held && thread.pending.length + this.#pending.length > 0) {
        // A thread in `rt_sigtimedwait` takes the signal as its result, and no handler runs.
        const awaited = thread.wait?.poll?.();
        if (awaited !== undefined) kernel.scheduler.wake(thread, awaited);
        const info = this.take(thread, ~thread.blocked);
        if (!info) break;
        if (this.#isIgnored(info.signal)) continue;
        this.#offer(thread, info, undefined, () => this.#handle(thread, info));
      }
    }
  }

  /** A fault's signal cannot be put off or ignored. */
  force(info: SignalInfo, fault?: Fault): void {
    const thread = this.#kernel.scheduler.current;
    const isRefused = thread.blocked & maskOf(info.signal) || this.action(info.signal).handler === IGNORE;
    this.#offer(thread, info, fault, () =>
      isRefused ? this.#kernel.die(info.signal, fault?.message, fault) : this.#handle(thread, info, fault),
    );
  }

  /** Acts on the signal that was held back, if there is one. */
  release(): void {
    const { held } = this;
    this.held = undefined;
    held?.();
  }

  /** Goes back to where a signal was taken. */
  return(): void {
    const { state, user, scheduler } = this.#kernel;
    try {
      const { blocked } = restoreFrame(state, user, state.get("sp"));
      scheduler.current.blocked = blockable(blocked);
    } catch (error) {
      if (errorNumberOf(error) === undefined) throw error;
      this.#kernel.die(Signal.segv, "a signal's handler returned to a damaged frame");
    }
  }

  /** A thread's `stack_t`, while its registers are in the state. */
  signalStackOf({ signalStack: { address, size } }: Task): bigint[] {
    const sp = this.#kernel.state.get("sp");
    const flags = size === 0n ? StackFlag.disabled : sp > address && sp - address <= size ? StackFlag.inUse : 0n;
    return [address, flags, size];
  }

  #offer(thread: Task, { signal }: SignalInfo, fault: Fault | undefined, act: () => void): void {
    const { scheduler } = this.#kernel;
    scheduler.load(thread);
    if (signal === Signal.kill || !this.holds?.(signal, fault)) act();
    else {
      this.held = () => {
        scheduler.load(thread);
        act();
      };
    }
  }

  #isIgnored(signal: number): boolean {
    const { handler } = this.action(signal);
    return handler === IGNORE || (handler === DEFAULT && isHarmless(signal));
  }

  #handle(thread: Task, info: SignalInfo, fault?: Fault): void {
    const kernel = this.#kernel;
    const action = this.action(info.signal);
    if (action.handler === DEFAULT) {
      kernel.die(info.signal, fault?.message, fault);
      return;
    }
    this.#interrupt(thread, action);
    try {
      this.#enter(thread, info, action);
    } catch (error) {
      if (errorNumberOf(error) === undefined) throw error;
      kernel.die(Signal.segv, fault?.message ?? "the stack has no room for a signal's frame", fault);
    }
    thread.blocked |= blockable(action.mask | (action.flags & Flag.noDefer ? 0n : maskOf(info.signal)));
    if (action.flags & Flag.resetHandler) this.#actions.delete(info.signal);
  }

  /** Ends a thread's wait. To make the call again, it goes back to its SVC, with X0 as it still is. */
  #interrupt(thread: Task, { flags }: Action): void {
    const { scheduler, state } = this.#kernel;
    const { wait } = thread;
    if (!wait) return;
    const result = wait.onSignal?.();
    const restarts = result === undefined && wait.isRestartable && flags & Flag.restart;
    if (restarts) state.set("pc", state.get("pc") - 4n);
    scheduler.wake(thread, restarts ? undefined : (result ?? -Errno.EINTR));
    scheduler.load(thread);
  }

  #enter(thread: Task, info: SignalInfo, { handler, flags, restorer }: Action): void {
    const { state, user } = this.#kernel;
    const signalStack = this.signalStackOf(thread);
    const [address, stackFlags, size] = signalStack;
    const sp = flags & Flag.onStack && stackFlags === 0n ? address + size : state.get("sp");
    const link = (sp - 16n) & ~15n;
    user.writeLongs(link, state.get("x29"), state.get("x30"));
    const frame = writeFrame(state, user, link, info, { blocked: thread.blockedBefore ?? thread.blocked, signalStack });
    thread.blockedBefore = undefined;
    state.sm = false;
    state.za = false;
    clearExclusiveMonitor(state.cpu);
    const registers = {
      x0: info.signal,
      x1: frame,
      x2: frame + BigInt(CONTEXT),
      x29: link,
      x30: flags & Flag.restorer ? restorer : SIGNAL_RETURN,
      sp: frame,
      pc: handler,
      tpidr2_el0: 0,
    };
    for (const [name, value] of Object.entries(registers)) state.set(name, value);
  }
}
