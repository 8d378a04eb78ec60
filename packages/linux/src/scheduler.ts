import type { Snapshot, State } from "@bfsim/state";
import { clearExclusiveMonitor, type Result, type Task, type Thread, type Wait } from "./thread.js";
import type { Moment, Time } from "./time.js";

/** A turn, in counted time. A spinning thread wastes this much, and a change of threads costs a hundredth of it. */
const TURN = 100_000n;

/** Something to be done at a moment. */
export interface Timer {
  readonly deadline: Moment;
  expire(): void;
}

/** Gives threads their turns, in a fixed order and by counted time alone, so that a run repeats. */
export class Scheduler {
  readonly threads: Task[];
  /** The one whose turn it is. */
  current: Task;
  /** Those that wait, the longest waiting first. */
  readonly waiters = new Set<Task>();
  /** The interval timer of the process. */
  alarm: Timer | undefined;
  onSwitch: ((thread: Thread) => void) | undefined;
  /** While one of these can run, no other does. */
  favoured: readonly Thread[] = [];
  readonly #state: State;
  readonly #time: Time;
  /** The one whose registers are in the state. */
  loaded: Task;
  #spare: Snapshot | undefined;
  /** Absent while nothing else could need a turn. */
  #turnEnd: bigint | undefined;

  constructor(state: State, time: Time, first: Task) {
    this.#state = state;
    this.#time = time;
    this.threads = [first];
    this.current = first;
    this.loaded = first;
  }

  /** How many more instructions the current thread may run. */
  get stepsLeft(): number {
    if (this.#turnEnd === undefined && (this.threads.length > 1 || this.alarm)) {
      this.#turnEnd = this.#time.counted + TURN;
    }
    return this.#turnEnd === undefined ? Number.POSITIVE_INFINITY : Number(this.#turnEnd - this.#time.counted);
  }

  endTurn(): void {
    this.#turnEnd = this.#time.counted;
  }

  /** Ends the current thread. The state keeps its registers until another's turn. */
  remove(thread: Task): void {
    const index = this.threads.indexOf(thread);
    this.threads.splice(index, 1);
    this.current = this.threads.at(index - 1) ?? thread;
    this.endTurn();
  }

  block(wait: Wait): void {
    this.current.wait = wait;
    this.waiters.add(this.current);
    this.endTurn();
  }

  wake(thread: Task, result: Result | undefined): void {
    thread.wait = undefined;
    thread.result = result;
    this.waiters.delete(thread);
  }

  /**
   * Passes the turn on if it is over, and lets time pass while every thread waits. `attend` may wake threads for
   * their signals, and tells whether to go on. Gives false if no thread is to run.
   */
  choose(attend: () => boolean): boolean {
    if (this.stepsLeft > 0 && !this.#isPassedOver(this.current)) return attend();
    for (;;) {
      for (const timer of this.#timers()) if (timer.deadline.counted <= this.#time.counted) this.#expire(timer);
      for (const thread of this.waiters) {
        const result = thread.wait?.poll?.();
        if (result !== undefined) this.wake(thread, result);
      }
      if (!attend()) return false;
      const next = this.#nextToRun();
      if (next) {
        this.current = next;
        this.#turnEnd = undefined;
        return true;
      }
      const [first] = this.#timers();
      if (!first) return false;
      this.#expire(first);
      // An alarm that repeats and wakes nobody must not keep the caller here for ever.
      if (this.waiters.size === this.threads.length) return attend();
    }
  }

  /** Puts a thread's registers in the state. */
  load(thread: Task): void {
    const state = this.#state;
    if (thread !== this.loaded) {
      const saved = thread.saved as Snapshot;
      this.loaded.saved = state.snapshot({ memory: false, reuse: this.#spare });
      if (saved.vl !== state.vl || saved.svl !== state.svl) state.setLengths(saved);
      state.restore(saved);
      clearExclusiveMonitor(state.cpu);
      [this.loaded, this.#spare, thread.saved] = [thread, saved, undefined];
      this.onSwitch?.(thread);
    }
    if (thread.result !== undefined) state.set("x0", BigInt.asUintN(64, BigInt(thread.result)));
    thread.result = undefined;
  }

  #nextToRun(): Task | undefined {
    const { threads } = this;
    const after = threads.indexOf(this.current) + 1;
    for (let at = after; at < after + threads.length; at++) {
      const thread = threads[at % threads.length];
      if (!thread.wait && !this.#isPassedOver(thread)) return thread;
    }
    return undefined;
  }

  #isPassedOver(thread: Task): boolean {
    const { favoured } = this;
    if (favoured.length === 0 || favoured.includes(thread)) return false;
    return this.threads.some((other) => !other.wait && favoured.includes(other));
  }

  /** The earliest first. */
  #timers(): Timer[] {
    const timers = this.alarm ? [this.alarm] : [];
    for (const thread of this.waiters) {
      const { deadline, onTimeout } = thread.wait as Wait;
      if (deadline) timers.push({ deadline, expire: () => this.wake(thread, onTimeout?.() ?? 0) });
    }
    return timers.sort((a, b) => Number(a.deadline.counted - b.deadline.counted));
  }

  #expire(timer: Timer): void {
    this.#time.reach(timer.deadline);
    timer.expire();
  }
}
