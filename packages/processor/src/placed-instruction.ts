import type { Statement } from "@bfsim/behaviour";
import { laneCount } from "@bfsim/behaviour/internal";
import { ANY_MODE, type BoundInstruction, type Entrance } from "@bfsim/compiler/program";
import type { Decoded } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { controlOf } from "@bfsim/state/internal";
import type { Binding } from "./binding.js";

/** Enough for the cases of a switch. A branch with more targets goes to the others through the dispatcher. */
const REMEMBERED_TARGETS = 48;
const NO_TARGETS: readonly PlacedInstruction[] = [];

/** An instruction at one address, with links to those that have run after it. */
export class PlacedInstruction implements BoundInstruction {
  readonly address: bigint;
  readonly low: number;
  readonly high: number;
  readonly word: number;
  /** The instruction before, if that constrains this one. Only it leads here. */
  readonly prefix: Decoded | undefined;
  /** Its own decoding, if it constrains the next. */
  readonly asPrefix: Decoded | undefined;
  readonly isPrefix: boolean;
  statements: readonly Statement[] | undefined;
  /** How many lanes it writes. */
  lanes = 0;
  binding!: Binding;
  /** The mode that it is bound for, or `ANY_MODE`. */
  mode = ANY_MODE;
  /** `controlOf(cpu).moves` when it was bound. */
  moves = 0;
  next: PlacedInstruction | undefined;
  /** The latest comes first. */
  targets = NO_TARGETS;
  /** Grows each time that the interpreter comes here by a jump. */
  heat = 0;
  runs = 0;
  isStale = false;
  entrance: Entrance | undefined;
  isOffStack = false;
  givesUpOften = false;
  addresses: (() => bigint[]) | undefined;

  constructor(address: bigint, low: number, high: number, word: number, prefix?: Decoded, asPrefix?: Decoded) {
    this.address = address;
    this.low = low;
    this.high = high;
    this.word = word;
    this.prefix = prefix;
    this.asPrefix = asPrefix;
    this.isPrefix = asPrefix !== undefined;
  }

  bindTo(binding: Binding, cpu: Cpu, mode: number): void {
    this.binding = binding;
    this.mode = binding.ignoresControls ? ANY_MODE : mode;
    this.moves = controlOf(cpu).moves;
    this.addresses = undefined;
    this.statements = binding.statements;
    this.lanes = binding.statements ? lanesWrittenBy(binding.statements, cpu) : 0;
  }

  noteTarget(target: PlacedInstruction): void {
    // A stub's first jump is to the dynamic loader, which would lead the compiler on to all that the loader has bound.
    if (this.runs <= 2) {
      this.targets = [target];
      return;
    }
    const targets = (this.targets === NO_TARGETS ? [] : this.targets) as PlacedInstruction[];
    let at = targets.indexOf(target);
    if (at < 0) at = targets.findIndex(({ isStale }) => isStale);
    if (at < 0) at = Math.min(targets.length, REMEMBERED_TARGETS - 1);
    targets[at] = targets[0] ?? target;
    targets[0] = target;
    this.targets = targets;
  }
}

function lanesWrittenBy(statements: readonly Statement[], cpu: Cpu): number {
  let lanes = 0;
  for (let at = 0; at < statements.length; at++) {
    const each = statements[at];
    if (each.kind === "store") lanes += each.count;
    if (each.kind !== "assignment" || each.to.kind !== "lanes") continue;
    lanes += each.to.rows * laneCount(each.to, cpu.vectorBytes);
  }
  return lanes;
}
