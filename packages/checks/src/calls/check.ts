import type { Symbols } from "@bfsim/backtrace";
import type { Process } from "@bfsim/linux";
import type { CallBreach, CallRecords, ChangedRegister, Processor } from "@bfsim/processor";
import type { State } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import type { Reporter } from "../reporter.js";
import type { SystemCode } from "../system-code.js";
import { findWriters, type Instruction } from "./culprit.js";
import { misalignedSp, notPreserved } from "./findings.js";

type Return = Extract<CallBreach, { kind: "return" }>;

/** The functions of fenv.h, and the constructor that -ffast-math adds. */
const SETS_FPCR = /^_*(fe(set(round|env|mode)|updateenv|holdexcept|(en|dis)ableexcept)|set_fast_math)(@|$)/;
/** The unwinder returns to a handler, a compiler's outlined code is part of its caller, and SME's routine turns ZA on. */
const HAS_OWN_CONVENTION = /^(_Unwind_|OUTLINED_FUNCTION_|__arm_sme_restore$)/;
const SWITCHES_STACK = /^(swap|set)context$/;
const MARKER = 0xca11_ee00_0000_0000n;
const SVCR_BITS = { sm: 1n, za: 2n };

/** What is known of one thread beyond the processor's records. */
class History {
  records: Uint8Array | undefined;
  /** The bits of FPCR whose last change is accounted for, and their values. */
  #settledBits = 0n;
  #settledFpcr = 0n;
  /** By register: its last change that is accounted for, and the calls that were under way and will show it too. */
  readonly #settled = new Map<string, { readonly value: bigint; readonly calls: Set<number> }>();

  settle({ name, before, after }: ChangedRegister, calls: readonly number[]): void {
    if (name !== "fpcr")
      this.#settled.set(name, { value: name === "sp" ? after - before : after, calls: new Set(calls) });
    else {
      this.#settledBits |= before ^ after;
      this.#settledFpcr = (this.#settledFpcr & ~(before ^ after)) | (after & (before ^ after));
    }
  }

  /** Whether a function only passes on a change that one of its callees made. */
  isSettled({ name, before, after }: ChangedRegister, call: number): boolean {
    if (name === "fpcr") return ((before ^ after) & (~this.#settledBits | (after ^ this.#settledFpcr))) === 0n;
    const settled = this.#settled.get(name);
    return settled?.value === (name === "sp" ? after - before : after) && settled.calls.has(call);
  }
}

/** Gives PSTATE.SM and PSTATE.ZA a change each. A callee may turn ZA off, by completing its caller's lazy save. */
function withModesApart(changes: readonly ChangedRegister[]): ChangedRegister[] {
  return changes.flatMap((change) => {
    if (change.name !== "svcr") return change;
    return Object.entries(SVCR_BITS)
      .map(([name, bit]) => ({ name, before: change.before & bit, after: change.after & bit }))
      .filter(({ name, before, after }) => before !== after && (name === "sm" || after !== 0n));
  });
}

/** A process starts with zeros, on which it may not rely, and which would hide that a function clears a register. */
function markRegisters(state: State): void {
  for (let n = 18; n <= 28; n++) state.set(`x${n}`, MARKER + BigInt(n));
  for (let n = 8; n <= 15; n++) state.cpu.view.setBigUint64(state.cpu.writeZ(n), MARKER + BigInt(0xd0 + n), true);
}

/** Decides which of the differences that the processor finds at returns are mistakes. */
export class CallCheck {
  readonly #records: CallRecords;
  readonly #writers = new Map<string, Instruction[]>();
  #history = new History();

  constructor(
    private readonly processor: Processor,
    private readonly symbols: Symbols,
    private readonly system: SystemCode,
    private readonly reporter: Reporter,
    private readonly note: (message: string) => void,
  ) {
    this.#records = processor.checkCalls({
      includesX18: /^\s*apple-/i.test(processor.state.features.cpu),
      onBreach: (breach) => (breach.kind === "return" ? this.#onReturn(breach) : this.#onMisalignment(breach)),
    });
  }

  /** Keeps the calls of each thread apart, and forgets those of a stack that `swapcontext` leaves. */
  follow(process: Process): void {
    markRegisters(process.processor.state);
    const histories = new WeakMap([[process.thread, this.#history]]);
    const { onSwitch, onImage } = process;
    process.onSwitch = (thread) => {
      const next = histories.get(thread) ?? new History();
      histories.set(thread, next);
      if (next !== this.#history) this.#history.records = this.#records.exchange(next.records);
      this.#history = next;
      onSwitch?.(thread);
    };
    const watch = (image: Process["images"][number]): void => {
      for (const { start } of this.symbols.functionsWhere((symbol) => SWITCHES_STACK.test(symbol), image))
        this.processor.intercept(start, () => void this.#records.exchange());
    };
    process.images.forEach(watch);
    process.onImage = (image) => {
      watch(image);
      onImage?.(image);
    };
  }

  #onMisalignment({ address, sp }: Exclude<CallBreach, Return>): void {
    const text = this.processor.registry.print(this.processor.wordAt(address) ?? 0);
    this.reporter.add(misalignedSp(text, sp, this.#unwindWith({ pc: address })));
  }

  #onReturn(breach: Return): void {
    const history = this.#history;
    const call = breach.returnAddress - 4n;
    const changes = withModesApart(breach.changes).filter((change) => !history.isSettled(change, Number(call)));
    if (changes.length === 0 || this.#isSubroutine(breach)) return;
    const restored = breach.changes
      .filter(({ name }) => /^(x|sp)/.test(name))
      .map(({ name, before }) => [name, before]);
    const calls = this.#unwindWith({ ...Object.fromEntries(restored), pc: call });
    for (const change of changes) history.settle(change, calls.slice(1));
    const mistakes = changes.filter((change) => !this.#isAllowed(change, breach));
    if (mistakes.length === 0) return;
    const writers = this.#writersOf(mistakes[0].name, breach);
    const callee = this.symbols.functionAt(breach.entry) ?? this.symbols.functionAt(breach.address);
    const stack = [Number(writers[0]?.address ?? breach.address), ...calls];
    this.reporter.add(notPreserved(callee?.name ?? `The function at ${hex(breach.entry)}`, mistakes, writers, stack));
  }

  /** Assembly may call a label within its own function, on terms of its own. The function's return is still checked. */
  #isSubroutine({ entry, returnAddress }: Return): boolean {
    const owner = this.symbols.functionAt(entry);
    return owner !== undefined && owner.start !== entry && owner === this.symbols.functionAt(returnAddress - 4n);
  }

  /** It goes by the function that has the return, since a call may come through a PLT or end in a tail call. */
  #isAllowed({ name }: ChangedRegister, { address }: Return): boolean {
    const symbol = this.symbols.functionAt(address)?.symbol ?? "";
    if (HAS_OWN_CONVENTION.test(symbol)) return true;
    // Linux's libraries are free to use X18.
    if (name === "x18") return this.system.has(address);
    if (name !== "fpcr") return false;
    if (symbol || !this.system.isIndistinct(address)) return SETS_FPCR.test(symbol);
    this.note("changes of FPCR are not checked: a stripped static program does not say which functions are fenv.h's");
    return true;
  }

  #writersOf(register: string, { entry, address }: Return): Instruction[] {
    const key = [register, entry, address].join();
    const [first, last] = [entry, address].map((each) => this.symbols.functionAt(each));
    // Without a symbol, only code that lies between the entry and a return close to it is known to be the function's.
    const unnamed = { start: entry, end: address - entry < 1n << 16n ? address : entry };
    const code = last ? new Set([first ?? last, last]) : [first ?? unnamed];
    const writers = this.#writers.get(key) ?? findWriters(this.processor, register, [...code]);
    this.#writers.set(key, writers);
    return writers;
  }

  /** Unwinds as if some registers had other values. */
  #unwindWith(values: Readonly<Record<string, bigint>>): readonly number[] {
    const { state } = this.processor;
    const actual = Object.keys(values).map((name) => [name, state.get(name)] as const);
    for (const [name, value] of Object.entries(values)) state.set(name, value);
    const stack = this.symbols.unwind(state);
    for (const [name, value] of actual) state.set(name, value);
    return stack;
  }
}
