import { type Cpu, Fault } from "@bfsim/state";
import { highOf, lowOf, unwatched } from "@bfsim/state/internal";
import {
  type Assignment,
  type Helper,
  type Lanes,
  laneCount,
  type Raise,
  type Register,
  type Statement,
  type Store,
} from "../nodes.js";
import { bytesOf, type Value } from "../types.js";
import type { Evaluator } from "./evaluator.js";
import type { Evaluate, Frame } from "./frame.js";
import { addressOf, writerOf } from "./storage.js";

/** A statement in two phases, so that an instruction reads, and faults, before it writes anything. */
export interface Effect {
  prepare(): void;
  commit(): void;
}

export function effectOf(statement: Statement, evaluator: Evaluator): Effect {
  const { cpu } = evaluator.frame;
  switch (statement.kind) {
    case "assignment": {
      const { to, value, when } = statement;
      if (to.kind === "lanes") return laneAssignment(statement, to, evaluator);
      return new ScalarEffect(evaluator.of(value), when && evaluator.of(when), registerWriter(to, cpu));
    }
    case "store":
      return storing(statement, evaluator);
    case "branch": {
      const { target, when } = statement;
      return new ScalarEffect(evaluator.of(target), when && evaluator.of(when), jumper(cpu));
    }
    case "raise":
      return raising(statement, evaluator);
    case "helper":
      return helping(statement, evaluator);
  }
}

/** The step of an instruction that reports nothing, and has one row and no flags to raise. */
export function plainStep(frame: Frame, effects: readonly Effect[]): () => void {
  const only = effects.length === 1 ? effects[0] : undefined;
  if (only instanceof ScalarEffect) return scalarStep(frame, only);
  return () => {
    frame.run++;
    for (let at = 0; at < effects.length; at++) effects[at].prepare();
    for (let at = 0; at < effects.length; at++) effects[at].commit();
  };
}

function scalarStep(frame: Frame, { value, when, write }: ScalarEffect): () => void {
  return () => {
    frame.run++;
    if (!when || when(0)) write(value(0));
  };
}

function jumper(cpu: Cpu): (address: Value) => void {
  return (address) => cpu.jump(lowOf(address as bigint), highOf(address as bigint));
}

function raising(statement: Raise, evaluator: Evaluator): Effect {
  const when = statement.when && evaluator.of(statement.when);
  const address = statement.address && (evaluator.of(statement.address) as Evaluate<bigint>);
  const prepare = (): void => {
    if (!when || when(0)) throw new Fault(statement.fault, statement.reason, address?.(0));
  };
  return { prepare, commit() {} };
}

function helping(statement: Helper, evaluator: Evaluator): Effect {
  const { cpu } = evaluator.frame;
  const reads = statement.reads.map((read) => evaluator.of(read));
  for (const register of statement.writes) addressOf(cpu, register, "write");
  let results: readonly bigint[];
  return {
    prepare() {
      results = statement.run(cpu, ...reads.map((read) => read(0))) ?? [];
    },
    commit() {
      // The helper may have moved the state to another buffer, so its registers are found only now.
      for (const [at, register] of statement.writes.entries())
        unwatched(cpu, () => registerWriter(register, cpu))(results[at]);
    },
  };
}

/** Most statements are of this kind, and as a class it costs less to make and to call than closures would. */
class ScalarEffect implements Effect {
  readonly value: Evaluate;
  readonly when: Evaluate | undefined;
  readonly write: (value: Value) => void;
  result: Value | undefined;

  constructor(value: Evaluate, when: Evaluate | undefined, write: (value: Value) => void) {
    this.value = value;
    this.when = when;
    this.write = write;
  }

  prepare(): void {
    this.result = !this.when || this.when(0) ? this.value(0) : undefined;
  }

  commit(): void {
    if (this.result !== undefined) this.write(this.result);
  }
}

function registerWriter(register: Register, cpu: Cpu): (value: Value) => void {
  const { view, words } = cpu;
  const address = addressOf(cpu, register, "write");
  const size = bytesOf(register.type);
  if (size === 8) return (value) => view.setBigUint64(address, value as bigint, true);
  const mask = size === 4 ? -1 : (1 << (8 * size)) - 1;
  return (value) => {
    words[address >>> 2] = (typeof value === "bigint" ? lowOf(value) : Number(value)) & mask;
    words[(address >>> 2) + 1] = 0;
  };
}

function laneAssignment({ value: source, when }: Assignment, to: Lanes, evaluator: Evaluator): Effect {
  const { frame } = evaluator;
  const { bytes, view, vectorBytes } = frame.cpu;
  const { element, elementBytes, rowStep, clearFrom } = to;
  const count = laneCount(to, vectorBytes);
  const value = evaluator.forLanes(source);
  const isActive = when && evaluator.forLanes(when);
  const startOf = evaluator.startOf(to, "write");
  const write = writerOf(view, to.type);
  const results = new Array<Value | undefined>(count);
  let start = 0;
  return {
    prepare() {
      start = startOf();
      for (let lane = 0; lane < count; lane++) results[lane] = !isActive || isActive(lane) ? value(lane) : undefined;
    },
    commit() {
      for (let lane = 0; lane < count; lane++) {
        const result = results[lane];
        if (result === undefined) continue;
        const offset = (element(lane) + frame.row * rowStep) * elementBytes;
        if (to.type !== "bool") write(start + offset, result);
        else {
          const at = start + (offset >> 3);
          if (elementBytes === 16) bytes[at + 1] = 0;
          bytes[at] = (bytes[at] & ~(((1 << elementBytes) - 1) << (offset & 7))) | (Number(result) << (offset & 7));
        }
      }
      if (clearFrom !== undefined) bytes.fill(0, start + clearFrom, start + vectorBytes);
    },
  };
}

function storing(store: Store, evaluator: Evaluator): Effect {
  const transfer = evaluator.transfer("write", store.value.type, store);
  const { count, group } = store;
  const value = count * group > 1 ? evaluator.forLanes(store.value) : evaluator.of(store.value);
  const lanes = new Array<Value>(count * group);
  let runs: ReturnType<typeof transfer.check>;
  return {
    prepare() {
      runs = transfer.check();
      for (const run of runs) {
        for (let lane = run.first * group; lane < (run.first + run.count) * group; lane++) lanes[lane] = value(lane);
      }
    },
    commit: () => transfer.store(runs, lanes),
  };
}
