import type { Processor } from "@bfsim/processor";
import {
  InputError,
  type InstructionEvent,
  type LaneEvent,
  type LaneFormat,
  type LaneValue,
  type State,
} from "@bfsim/state";
import { bitsOf, LANE_BYTES, patternOf } from "./arithmetic/formats.js";
import { attach, describeInstruction } from "./attach.js";
import { describeLane, explainDerivation } from "./derivation.js";
import type { LaneExplanation } from "./explanation.js";
import { formatOfSuffix, LaneTypes, sizeOfFormat } from "./lane-types.js";

export interface LaneWatcherOptions {
  /** Explains what this instruction of the run did to the lane, and halts the run after it. The first is step 1. */
  readonly step?: number;
}

type Place = Omit<LaneValue, "bits">;

const BARE_FORMATS: Partial<Record<string, LaneFormat>> = { b: "fp8", d: "f64" };
const VECTOR_LANE =
  /^(?:[zv](?<z>\d+)|za\[(?<vector>\d+)\]|za(?<tile>\d+))\.(?<suffix>[bhsd]|bf16|[fiu]\d+)(?:\[(?<row>\d+)(?:\]\[|,)|\[)(?<lane>\d+)\]$/;

function findLane(state: State, name: string): Place {
  const text = name
    .toLowerCase()
    .replaceAll(" ", "")
    .replace(/^([bhsd])(\d+)$/, "z$2.$1[0]");
  const { z, vector, tile, suffix = "", row, lane } = VECTOR_LANE.exec(text)?.groups ?? {};
  const format = formatOfSuffix(suffix) ?? BARE_FORMATS[suffix];
  if (!format || !tile !== !row) {
    throw new InputError(`"${name}" names no lane; write z0.h[3], za[4].s[1], or za0.s[1][2] for a row and a column`);
  }
  const whole = z ? `z${Number(z)}` : `za[${Number(vector)}]`;
  // The state refuses a register, a tile or a row that it lacks.
  const { length } = state.bytes(tile ? `za${tile}.${sizeOfFormat(format)}[${row}]` : whole);
  const count = (z ? Math.max(state.vl, state.svl) / 8 : length) / LANE_BYTES[format];
  if (Number(lane) >= count) throw new InputError(`${name}: at this vector length, lanes run from 0 to ${count - 1}`);
  const register = tile ? `za[${Number(row) * LANE_BYTES[format] + Number(tile)}]` : whole;
  return { register, lane: Number(lane), format };
}

function overlap(a: Place, b: Place): boolean {
  const start = ({ lane, format }: Place): number => lane * LANE_BYTES[format];
  const end = (place: Place): number => start(place) + LANE_BYTES[place.format];
  return a.register === b.register && start(a) < end(b) && start(b) < end(a);
}

/** Observes a processor from now on, to explain one lane: `z0.h[3]`, `za[4].s[1]`, or a tile's `za0.s[row][column]`. */
export class LaneWatcher {
  /** Gives the processor back the observer that it had. */
  readonly detach: () => void;
  readonly #processor: Processor;
  readonly #place: Place;
  /** Absent where the lane's name gives its type. */
  readonly #types: LaneTypes | undefined;
  readonly #wanted: number | undefined;
  #steps: number;
  /** Put off until it is asked for, since most writes in a loop are not the last. */
  #explain: (() => LaneExplanation) | undefined;
  #hasWriter = false;
  #current: { readonly before: bigint; event?: LaneEvent; reportsLanes?: true; written?: true } | undefined;

  constructor(processor: Processor, lane: string, { step }: LaneWatcherOptions = {}) {
    if (step !== undefined && !(Number.isInteger(step) && step > processor.steps)) {
      throw new InputError(`step: expected a whole number from ${processor.steps + 1} up, not ${step}`);
    }
    this.#processor = processor;
    this.#place = findLane(processor.state, lane);
    this.#types = /\.\s*(bf|[fiu])\d/i.test(lane) ? undefined : new LaneTypes(processor.registry);
    this.#wanted = step;
    this.#steps = processor.steps;
    this.detach = attach(processor, {
      before: () => {
        const concerned = step === undefined || step === this.#steps + 1;
        this.#current = concerned ? { before: bitsOf(this.#read()) } : undefined;
      },
      lane: (event) => {
        if (!this.#current) return;
        this.#current.reportsLanes = true;
        if (!this.#current.event?.derivation && overlap(event.result, this.#place)) this.#current.event = event;
      },
      register: (access, name) => {
        if (this.#current && access === "write" && name === this.#place.register) this.#current.written = true;
      },
      after: (event) => this.#finish(event),
    });
  }

  /** The last write to the lane so far, or what the chosen step did to it. */
  explain(): LaneExplanation {
    if (this.#explain) return this.#explain();
    if (this.#wanted) throw new InputError(`step ${this.#wanted} has not run: the run has ${this.#steps} steps`);
    return { kind: "untouched", executed: describeLane(this.#read()) };
  }

  #read(): LaneValue {
    const { register, lane } = this.#place;
    const size = LANE_BYTES[this.#place.format];
    const given = this.#types?.formats[register.replace(/\[\d+\]/, "")];
    const format = given && LANE_BYTES[given] === size ? given : this.#place.format;
    const bytes = this.#processor.state.bytes(register).subarray(lane * size, (lane + 1) * size);
    const bits = bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
    return { register, lane, ...patternOf(format, bits) };
  }

  #finish(site: InstructionEvent): void {
    const step = ++this.#steps;
    this.#types?.note(site.word);
    const current = this.#current;
    this.#current = undefined;
    if (!current) return;
    const { before, event, reportsLanes, written } = current;
    const processor = this.#processor;
    if (this.#wanted) processor.halt();
    if (event?.derivation) {
      const { result, derivation } = event;
      const { fpcr, fpmr } = processor.state.cpu;
      this.#explain = () =>
        explainDerivation(result, derivation, describeInstruction(processor, site, step), { fpcr, fpmr });
      this.#hasWriter = true;
      return;
    }
    const now = this.#read();
    const changed = bitsOf(now) !== before;
    const kind = changed || (written && !reportsLanes) ? "written" : event ? "inactive" : "untouched";
    // An instruction that writes part of a register and leaves this lane the same may never have touched it.
    if (!changed && !this.#wanted && (this.#hasWriter || kind === "untouched")) return;
    this.#hasWriter = kind === "written";
    this.#explain = () => {
      return { kind, instruction: describeInstruction(processor, site, step), executed: describeLane(now) };
    };
  }
}
