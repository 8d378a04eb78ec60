import { Processor } from "@bfsim/processor";
import {
  type Changes,
  type InstructionEvent,
  type LaneEvent,
  type MemoryEvent,
  type Observer,
  type Snapshot,
  State,
} from "@bfsim/state";
import { hex, hexBytes } from "@bfsim/state/internal";
import { CONTROL_BITS } from "./arithmetic/controls.js";
import { attach, describeInstruction } from "./attach.js";
import { explainDerivation, raisedBy } from "./derivation.js";
import type { Executed } from "./explanation.js";
import { type FlagName, flagNames } from "./flags.js";
import { type LaneSize, sizeOf } from "./lane-sizes.js";
import { type LaneFormats, LaneTypes, PLAIN_FORMATS } from "./lane-types.js";
import { fittingSize, isVector, splitLanes } from "./register-lanes.js";
import { flagsMeet, isOrdinary, meets, readConditions, type Stop, type StopCondition } from "./stops.js";

export interface RegisterChange {
  readonly register: string;
  /** Spelled as in the JSON form of a state. */
  readonly before: string | boolean;
  readonly after: string | boolean;
  /** For Z, P and ZA: the size that the instruction writes, and the lanes of that size that differ. */
  readonly size?: LaneSize;
  readonly lanes?: readonly { readonly lane: number; readonly before: string; readonly after: string }[];
}

/** What one instruction did, as plain data. */
export interface TraceStep extends Executed {
  readonly changes: readonly RegisterChange[];
  /** The type of each changed register whose `size` does not tell it, as `.h` tells BFloat16 and `.s` binary32. */
  readonly formats?: LaneFormats;
  /** The runs of bytes that it wrote, as hex digits in memory order. */
  readonly memory: readonly { readonly address: string; readonly bytes: string }[];
  /** The flags that it raised, whether or not FPSR had them already. */
  readonly flags: readonly FlagName[];
  readonly stop?: Stop;
}

export interface TracerOptions {
  onStep?(step: TraceStep): void;
  /** Confines the stops to the instructions whose addresses pass this test. */
  stopWhere?(address: bigint): boolean;
  /** Without `onStep`: leaves compiled code on, and watches only described floating-point instructions. */
  readonly keepsCompiled?: boolean;
  /** Halts the run after the first instruction that meets one of these `stopConditions`. */
  readonly stopAt?: readonly string[];
  /** What is known of the lanes' types at the start. The tracer keeps it up to date. */
  readonly types?: LaneTypes;
}

/** What has been seen of the instruction that is running. */
interface Sighting {
  readonly event: InstructionEvent;
  readonly before: Snapshot;
  readonly fpsr: number;
  readonly streaming: boolean;
  readonly writes: { address: bigint; size: number }[];
  usesZ: boolean;
  usesMemory: boolean;
  /** Absent until it reports a lane. */
  laneFlags?: number;
  stop?: Stop;
}

/** Observes a processor from now on, and reports each instruction that completes. */
export class Tracer {
  /** Why it last halted the run. */
  stop: Stop | undefined;
  /** Gives the processor back the observer that it had. */
  readonly detach: () => void;
  readonly #processor: Processor;
  /** A second processor, which is put in the state before an instruction to be asked about it. */
  readonly #past: Processor;
  readonly #onStep: TracerOptions["onStep"];
  readonly #conditions: readonly StopCondition[];
  readonly #types: LaneTypes;
  readonly #stopWhere: TracerOptions["stopWhere"];
  #current: Sighting | undefined;

  constructor(processor: Processor, options: TracerOptions = {}) {
    const { onStep, stopAt = [], stopWhere, keepsCompiled, types } = options;
    const { state, registry } = processor;
    this.#processor = processor;
    this.#past = new Processor(registry, new State({ vl: state.vl, svl: state.svl, cpu: state.features }));
    this.#onStep = onStep;
    this.#types = types ?? new LaneTypes(registry);
    this.#conditions = readConditions(stopAt);
    this.#stopWhere = stopWhere;
    const observer: Observer = {
      before: (event) => {
        const before = state.snapshot({ memory: false });
        const { fpsr, streaming } = state.cpu;
        this.#current = { event, before, fpsr, streaming, writes: [], usesZ: false, usesMemory: false };
      },
      register: (_, name) => {
        if (this.#current && name.startsWith("z")) this.#current.usesZ = true;
      },
      lane: (event) => this.#current && this.#seeLane(this.#current, event),
      memory: (event) => this.#current && this.#seeMemory(this.#current, event),
      after: () => this.#current && this.#finish(this.#current),
    };
    this.detach = attach(processor, observer, keepsCompiled && !onStep);
  }

  #describe({ event }: Sighting): Executed {
    return describeInstruction(this.#processor, event, this.#processor.steps + 1);
  }

  /**
   * Compiled code may report a tile one row at a time, all in one step. The first stop in that step is the one kept.
   */
  #mayStop({ event }: Sighting): boolean {
    return this.stop?.instruction.step !== this.#processor.steps + 1 && (this.#stopWhere?.(event.address) ?? true);
  }

  #seeLane(current: Sighting, { result, derivation }: LaneEvent): void {
    current.laneFlags = (current.laneFlags ?? 0) | (derivation ? raisedBy(derivation) : 0);
    if (!derivation || current.stop || this.#conditions.length === 0 || isOrdinary(derivation)) return;
    if (!this.#mayStop(current)) return;
    const { fpcr, fpmr } = this.#processor.state.cpu;
    const lane = explainDerivation(result, derivation, this.#describe(current), { fpcr, fpmr });
    for (const calculation of lane.calculations) {
      const condition = this.#conditions.find((candidate) => meets(calculation, candidate));
      if (condition)
        current.stop ??= { condition, instruction: lane.instruction, operation: calculation.operation, lane };
    }
  }

  #seeMemory(current: Sighting, { access, address, size }: MemoryEvent): void {
    current.usesMemory = true;
    if (access === "read") return;
    const last = current.writes.at(-1);
    if (last && last.address + BigInt(last.size) === address) last.size += size;
    else current.writes.push({ address, size });
  }

  #finish(current: Sighting): void {
    const { state } = this.#processor;
    this.#current = undefined;
    const flags = flagNames(this.#raised(current));
    if (current.laneFlags === undefined && flags.length > 0 && this.#mayStop(current)) {
      const flushing = (state.cpu.fpcr & CONTROL_BITS.FZ) !== 0;
      const condition = this.#conditions.find((candidate) => flagsMeet(flags, candidate, flushing));
      current.stop = condition && { condition, instruction: this.#describe(current) };
    }
    const { stop } = current;
    if (stop) {
      this.stop = stop;
      this.#processor.halt();
    }
    if (this.#onStep) {
      const instruction = this.#describe(current);
      this.#types.note(current.event.word);
      const memory = current.writes.map(({ address, size }) => {
        return { address: hex(address), bytes: hexBytes(state.memory.read(address, size)) };
      });
      const changes = this.#changes(current);
      this.#onStep({ ...instruction, changes, ...this.#formatsOf(changes), memory, flags, ...(stop && { stop }) });
    }
  }

  #formatsOf(changes: readonly RegisterChange[]): Pick<TraceStep, "formats"> {
    const formats = changes.flatMap(({ register, size }) => {
      const format = this.#types.formats[register.replace(/\[\d+\]/, "")];
      const isPlain = !size || !format || format === (PLAIN_FORMATS[size] ?? (size === "b" ? "fp8" : undefined));
      return isPlain ? [] : [[register, format]];
    });
    return formats.length > 0 ? { formats: Object.fromEntries(formats) } : {};
  }

  #raised({ event, before, fpsr, streaming, laneFlags, usesZ, usesMemory }: Sighting): number {
    const { cpu } = this.#processor.state;
    // MSR and a change of mode write FPSR, but that does not count as raising a flag.
    if (!usesZ || cpu.streaming !== streaming) return 0;
    if (laneFlags !== undefined || usesMemory || fpsr === 0) return (laneFlags ?? 0) | (cpu.fpsr & ~fpsr);
    // A flag that was already set hides whether this instruction raised it, so it runs again on a clear FPSR.
    const past = this.#past;
    if (before.vl !== past.state.vl || before.svl !== past.state.svl) past.state.setLengths(before);
    past.state.restore(before);
    past.state.set("pc", event.address);
    past.state.cpu.fpsr = 0;
    past.load([event.word]);
    past.step();
    return past.state.cpu.fpsr;
  }

  #changes({ before }: Sighting): RegisterChange[] {
    const { pc: _, ...changes }: Changes = this.#processor.state.changesSince(before);
    const past = this.#past.state;
    past.restore(before);
    return Object.entries(changes).flatMap(([register, after]): RegisterChange[] => {
      if (typeof after === "boolean") return [{ register, before: !after, after }];
      if (!isVector(register)) return [{ register, before: hex(past.get(register)), after }];
      // A change of mode may have changed the length.
      const old = hexBytes(past.bytes(register)).padEnd(after.length, "0").slice(0, after.length);
      const size = fittingSize(register, sizeOf(this.#types.sizes, register), old, after);
      const oldLanes = splitLanes(register, old, size);
      const lanes = splitLanes(register, after, size).flatMap((bits, lane) =>
        bits === oldLanes[lane] ? [] : [{ lane, before: oldLanes[lane], after: bits }],
      );
      return lanes.length > 0 ? [{ register, before: old, after, size, lanes }] : [];
    });
  }
}
