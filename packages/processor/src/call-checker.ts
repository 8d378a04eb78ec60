import {
  add,
  and,
  constant,
  type Expression,
  fault,
  interleave,
  lane,
  load,
  notEqual,
  or,
  type Statement,
  scalar,
  store,
  sub,
  x,
  xor,
} from "@bfsim/behaviour";
import { addressOf, type Branch, forEachExpression } from "@bfsim/behaviour/internal";
import { type Cpu, SP } from "@bfsim/state";
import { controlOf, highOf, lowOf, memoryOf, unwatched } from "@bfsim/state/internal";
import type { Binding } from "./binding.js";

export interface ChangedRegister {
  /** `x19`, `sp`, `d8`, `fpcr`, or `svcr`, whose bit 0 is PSTATE.SM and bit 1 PSTATE.ZA. */
  readonly name: string;
  readonly before: bigint;
  readonly after: bigint;
}

/** `address` is that of the return, or of the access. */
export type CallBreach =
  | {
      readonly kind: "return";
      readonly address: bigint;
      /** Where the call went, and where it comes back to. */
      readonly entry: bigint;
      readonly returnAddress: bigint;
      readonly changes: readonly ChangedRegister[];
    }
  | { readonly kind: "misaligned-sp"; readonly address: bigint; readonly sp: bigint };

export interface CallCheckOptions {
  /** It may throw a `Fault` or halt the run. Otherwise the run goes on. */
  onBreach(breach: CallBreach): void;
  /** Whether X18 must be preserved too, as on Apple's platforms. */
  readonly includesX18?: boolean;
}

/** The calls that have not yet returned. */
export interface CallRecords {
  /** Puts other records in their place, as a switch of threads must, and gives the old. With none, it starts afresh. */
  exchange(records?: Uint8Array): Uint8Array;
}

// The records lie in the machine's memory, at an address that no user process has, so that compiled code reaches them
// by plain loads and stores. The first word is the address of the top record, and record 0 is a blank.
const START = 0xffff_f000_0000_0000n;
const SIZE = 1 << 24;
const RECORD_BYTES = 256;
/** The words of a record. The registers follow. */
const [ENTRY, RETURN_ADDRESS, FIRST_REGISTER] = [0, 1, 2];
/** An engine makes all the loads of a test first, so they must fit in its registers. */
const WORDS_A_TEST = 4;

interface Preserved {
  readonly name: string;
  /** In the present configuration. */
  describe(): Expression;
  read(): bigint;
}

function preservedOn(cpu: Cpu, includesX18: boolean): Preserved[] {
  const register = (name: string, place: ReturnType<typeof x | typeof scalar>): Preserved => ({
    name,
    describe: () => place,
    read: () =>
      cpu.view.getBigUint64(
        unwatched(cpu, () => addressOf(cpu, place, "read")),
        true,
      ),
  });
  const control = (name: string, read: () => number): Preserved => ({
    name,
    describe: () => constant("u64", read()),
    read: () => BigInt(read()),
  });
  const from = (first: number, last: number): number[] =>
    Array.from({ length: last - first + 1 }, (_, at) => first + at);
  return [
    register("sp", x(SP)),
    ...from(includesX18 ? 18 : 19, 29).map((number) => register(`x${number}`, x(number))),
    ...from(8, 15).map((number) => register(`d${number}`, scalar(number, "u64"))),
    control("fpcr", () => cpu.fpcr),
    control("svcr", () => Number(cpu.streaming) | (Number(cpu.zaEnabled) << 1)),
  ];
}

/** Records what a function must preserve at each call, and compares it at the return. */
export class CallChecker implements CallRecords {
  readonly #cpu: Cpu;
  readonly #onBreach: CallCheckOptions["onBreach"];
  readonly #preserved: readonly Preserved[];
  /** Where the records were in `cpu.bytes` after so many moves of the state. */
  #found = { moves: -1, storage: 0 };

  constructor(cpu: Cpu, { onBreach, includesX18 = false }: CallCheckOptions) {
    this.#cpu = cpu;
    this.#onBreach = onBreach;
    this.#preserved = preservedOn(cpu, includesX18);
    cpu.memory.unmapRange(START, SIZE);
    cpu.memory.map({ address: START, size: SIZE, contents: BigUint64Array.of(START), name: "the records of calls" });
    this.#setTop(0);
  }

  exchange(records: Uint8Array = new Uint8Array()): Uint8Array {
    const { memory } = this.#cpu;
    const first = START + BigInt(2 * RECORD_BYTES);
    const old = memory.read(first, this.#top() * RECORD_BYTES);
    memory.write(first, records);
    this.#setTop(records.length / RECORD_BYTES);
    return old;
  }

  /** What the checker adds to an instruction, if anything. */
  amend(address: bigint, { step, statements, ignoresControls }: Binding): Binding | undefined {
    if (!statements) return undefined;
    const branch = statements.find((statement) => statement.kind === "branch");
    if (branch?.role === "call") return this.#amendCall(address + 4n, step, statements, branch);
    if (branch?.role === "return") return this.#amendReturn(address, step, statements, branch);
    if (!isBasedOnSp(statements)) return undefined;
    const [stackPointer] = this.#preserved;
    return {
      ignoresControls,
      statements: [fault("alignment", "SP is misaligned", { when: notEqual(and(x(SP), 15), 0) }), ...statements],
      step: () => {
        const value = stackPointer.read();
        if (value & 15n) this.#onBreach({ kind: "misaligned-sp", address, sp: value });
        step();
      },
    };
  }

  /** Ends the latest call without a check, if it returns to this address. */
  returnSilently(address: bigint): void {
    const top = this.#top();
    const at = this.#placeOf(top, RETURN_ADDRESS) >>> 2;
    const { words } = this.#cpu;
    if (top > 0 && words[at] === lowOf(address) && words[at + 1] === highOf(address)) this.#setTop(top - 1);
  }

  #amendCall(returnAddress: bigint, step: () => void, statements: readonly Statement[], { target }: Branch): Binding {
    const words = [target, constant("u64", returnAddress), ...this.#preserved.map((each) => each.describe())];
    const next = add(load("u64", START), RECORD_BYTES);
    return {
      statements: [...statements, store(next, interleave(...words), { count: words.length }), store(START, next)],
      step: () => {
        step();
        // A program that never returns from its calls, or recurses without end, loses its oldest records.
        if ((this.#top() + 3) * RECORD_BYTES > SIZE) this.exchange(this.exchange().subarray(SIZE / 2));
        const top = this.#top() + 1;
        const values = [this.#pc(), returnAddress, ...this.#preserved.map((each) => each.read())];
        for (const [word, value] of values.entries())
          this.#cpu.view.setBigUint64(this.#placeOf(top, word), value, true);
        this.#setTop(top);
      },
    };
  }

  #amendReturn(address: bigint, step: () => void, statements: readonly Statement[], { target }: Branch): Binding {
    const top = load("u64", START);
    const expected = [target, ...this.#preserved.map((each) => each.describe())];
    const record = load("u64", top, { count: RETURN_ADDRESS + expected.length });
    const differences = expected.map((value, at) => xor(lane(record, RETURN_ADDRESS + at), value));
    const tests = Array.from({ length: Math.ceil(differences.length / WORDS_A_TEST) }, () => {
      const [first, ...others] = differences.splice(0, WORDS_A_TEST);
      return fault("unpredictable", "a call's record differs", { when: notEqual(or(first, ...others), 0) });
    });
    return {
      statements: [...tests, ...statements, store(START, sub(top, RECORD_BYTES))],
      step: () => {
        step();
        this.#checkReturn(address);
      },
    };
  }

  /** A `longjmp` or an exception skips records. A return that matches none, as from a signal handler, is let pass. */
  #checkReturn(address: bigint): void {
    const returnAddress = this.#pc();
    const now = this.#preserved.map((each) => each.read());
    let found = 0;
    for (let record = this.#top(); record > 0; record--) {
      if (this.#word(record, RETURN_ADDRESS) !== returnAddress) continue;
      const hasSameSp = this.#word(record, FIRST_REGISTER) === now[0];
      if (hasSameSp || found === 0) found = record;
      if (hasSameSp) break;
    }
    if (found === 0) return;
    this.#setTop(found - 1);
    const changes = this.#preserved
      .map(({ name }, at) => ({ name, before: this.#word(found, FIRST_REGISTER + at), after: now[at] }))
      .filter(({ before, after }) => before !== after);
    if (changes.length > 0)
      this.#onBreach({ kind: "return", address, entry: this.#word(found, ENTRY), returnAddress, changes });
  }

  #pc(): bigint {
    return this.#cpu.view.getBigUint64(4 * controlOf(this.#cpu).pcIndex, true);
  }

  #storage(): number {
    const { moves } = controlOf(this.#cpu);
    if (moves !== this.#found.moves)
      this.#found = { moves, storage: memoryOf(this.#cpu).mappingAt(START)?.storage as number };
    return this.#found.storage;
  }

  /** The number of the top record. */
  #top(): number {
    return this.#cpu.view.getUint32(this.#storage(), true) / RECORD_BYTES - 1;
  }

  #setTop(record: number): void {
    this.#cpu.view.setUint32(this.#storage(), (record + 1) * RECORD_BYTES, true);
  }

  #placeOf(record: number, word: number): number {
    return this.#storage() + (record + 1) * RECORD_BYTES + 8 * word;
  }

  #word(record: number, word: number): bigint {
    return this.#cpu.view.getBigUint64(this.#placeOf(record, word), true);
  }
}

function isBasedOnSp(statements: readonly Statement[]): boolean {
  const addresses = statements.flatMap((statement) => (statement.kind === "store" ? statement.address : []));
  forEachExpression(statements, (expression) => {
    if (expression.kind === "load") addresses.push(expression.address);
  });
  let found = false;
  forEachExpression(addresses, (expression) => {
    found ||= expression.kind === "register" && expression.name === SP;
  });
  return found;
}
