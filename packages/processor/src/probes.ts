import { type Cpu, Interruption, type Observer } from "@bfsim/state";
import { controlOf, highOf, lowOf } from "@bfsim/state/internal";
import type { Binding } from "./binding.js";
import type { CallChecker } from "./call-checker.js";

/** It may give the address to go on at in place of the instruction. */
// biome-ignore lint/suspicious/noConfusingVoidType: a handler that only looks need not return anything.
export type Interceptor = () => bigint | undefined | void;

/** Thrown where an interceptor has halted the run, or changed what the instruction was bound to. */
export const NOT_RUN = Symbol("the instruction has not run");

/** The ways of watching a run that leave compiled code on. */
export class Probes {
  readonly interceptors = new Map<bigint, readonly Interceptor[]>();
  callChecker: CallChecker | undefined;
  unusualObserver: Observer | undefined;
  readonly #cpu: Cpu;
  readonly #steps: () => number;
  /** Where an interceptor halted the run, so that it is not asked again when the run goes on. */
  #halt: { readonly address: bigint; readonly steps: number } | undefined;

  constructor(cpu: Cpu, steps: () => number) {
    this.#cpu = cpu;
    this.#steps = steps;
  }

  /** Whether anything is to watch the instruction at an address. */
  watches(address: bigint): boolean {
    if (this.#cpu.observer || this.unusualObserver || this.callChecker) return true;
    return this.interceptors.size > 0 && this.interceptors.has(address);
  }

  /** Gives what `bind` makes, with all that is to watch it. */
  around(address: bigint, word: number, bind: () => Binding): Binding {
    const observed = this.#observed(address, word, bind);
    const binding = this.callChecker?.amend(address, observed) ?? observed;
    const interceptors = this.interceptors.get(address);
    if (!interceptors) return binding;
    return {
      step: () => this.#intercept(address, interceptors, binding.step),
      ignoresControls: binding.ignoresControls,
    };
  }

  #observed(address: bigint, word: number, bind: () => Binding): Binding {
    const cpu = this.#cpu;
    const isUnusual = !cpu.observer;
    const observer = cpu.observer ?? this.unusualObserver;
    if (!observer) return bind();
    // A described instruction reports its lanes to the CPU's observer, so that is set while it is bound and while it runs.
    const observing = <Result>(action: () => Result): Result => {
      if (!isUnusual) return action();
      cpu.observer = observer;
      try {
        return action();
      } finally {
        cpu.observer = undefined;
      }
    };
    const binding = observing(bind);
    if (isUnusual && !binding.reportsLanes) return binding;
    const event = { address, word: word >>> 0 };
    const run = (): void => {
      observer.before?.(event);
      binding.step();
      observer.after?.(event);
    };
    // Compiled code may have done a tile's first rows, so the observer is shown the others one by one.
    const runRow = (row: number): void =>
      observing(() => {
        observer.before?.(event);
        binding.runRow?.(row);
        observer.after?.(event);
      });
    const { statements, ignoresControls } = binding;
    return { step: () => observing(run), statements, runRow, ignoresControls };
  }

  #intercept(address: bigint, interceptors: readonly Interceptor[], step: () => void): void {
    const cpu = this.#cpu;
    const steps = this.#steps();
    const isResumed = this.#halt?.address === address && this.#halt.steps === steps;
    this.#halt = undefined;
    for (const interceptor of isResumed ? [] : interceptors) {
      const target = interceptor();
      if (typeof target !== "bigint") continue;
      this.callChecker?.returnSilently(target);
      cpu.jump(lowOf(target), highOf(target));
      return;
    }
    if (controlOf(cpu).interruption !== Interruption.none) {
      this.#halt = { address, steps };
      throw NOT_RUN;
    }
    step();
  }
}
