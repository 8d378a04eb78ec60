import { type LaneFormat, State } from "@bfsim/state";
import { type Example, startingName } from "./example.js";
import { type Bits, formatOfName, PLAIN_FORMATS, SIZE_BYTES, type Size, sizeOf, splitBytes } from "./lanes.js";
import type { Program } from "./program.js";
import type { Lane } from "./scene.js";
import type { Moment } from "./timeline.js";

/** One register as lanes. */
export interface Row {
  readonly register: string;
  readonly size: Size;
  readonly format: LaneFormat;
  readonly bits: readonly Bits[];
  readonly changed: readonly boolean[];
}

/** The two moments of a run that the page shows: the present, and the one that changes are marked against. */
export class Frame {
  readonly state: State;
  readonly before: State;
  moment: Moment;
  earlier: Moment;

  constructor({ vl, svl, features: cpu }: State, moment: Moment) {
    this.state = new State({ vl, svl, cpu });
    this.before = new State({ vl, svl, cpu });
    this.moment = moment;
    this.earlier = moment;
    this.show(moment, moment);
  }

  show(moment: Moment, since: Moment): void {
    this.moment = moment;
    this.earlier = since;
    this.state.restore(moment.registers);
    this.before.restore(since.registers);
  }

  get since(): number {
    return this.earlier.step;
  }

  row(register: string, format: LaneFormat): Row {
    const size = sizeOf(format);
    const [bits, old] = [this.state, this.before].map((state) =>
      register[0] === "p" ? state.bits(`${register}.${size}`) : splitBytes(state.bytes(register), size),
    );
    return {
      register,
      size,
      format,
      bits,
      changed: bits.map((lane, at) => (at < old.length ? lane !== old[at] : Boolean(lane))),
    };
  }

  /** The type of a Z register or of ZA, seen in lanes of this size. */
  formatAt(register: string, size: Size): LaneFormat {
    const format = this.moment.types.formats[register.startsWith("za") ? "za" : register];
    return format && sizeOf(format) === size ? format : PLAIN_FORMATS[size];
  }

  has({ register, size, lane }: Lane): boolean {
    const { vectorBytes, streamingBytes } = this.state.cpu;
    if (!register.startsWith("za")) return lane < vectorBytes / SIZE_BYTES[size];
    return Number(register.slice(3, -1)) < streamingBytes && lane < streamingBytes / SIZE_BYTES[size];
  }

  /** The type that a Z or P register was last written or used with, or else given or named with. */
  formatOf(register: string, example: Example, program: Program): LaneFormat {
    const { formats, sizes } = this.moment.types;
    const size = sizes[register];
    return formats[register] ?? (size ? PLAIN_FORMATS[size] : startingFormat(register, example, program));
  }
}

export function startingFormat(register: string, example: Example, program: Program): LaneFormat {
  return formatOfName(startingName(example, register) ?? "") ?? program.registers.get(register) ?? "bf16";
}

/** The registers of one file that the example gives or names, in order. */
export function registersInUse(file: "z" | "p" | "x", example: Example, program: Program): string[] {
  return Array.from({ length: 32 }, (_, number) => `${file}${number}`).filter(
    (register) => program.registers.has(register) || startingName(example, register),
  );
}
