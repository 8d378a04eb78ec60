import { registryOf } from "@bfsim/core";
import { laneSizes } from "@bfsim/explain";
import { State } from "@bfsim/state";
import { type Example, SIZE_BYTES, type Size, startingName } from "./example.js";
import type { Program } from "./program.js";
import type { Lane } from "./scene.js";
import type { Moment } from "./timeline.js";

/** One register as lanes. */
export interface Row {
  readonly register: string;
  readonly size: Size;
  readonly bits: readonly number[];
  readonly changed: readonly boolean[];
}

/** The two moments of a run that the page shows: the present, and the one that changes are marked against. */
export class Frame {
  readonly state: State;
  readonly before: State;
  moment: Moment;
  since: number;

  constructor({ vl, svl, features: cpu }: State, moment: Moment) {
    this.state = new State({ vl, svl, cpu });
    this.before = new State({ vl, svl, cpu });
    this.moment = moment;
    this.since = moment.step;
    this.show(moment, moment);
  }

  show(moment: Moment, since: Moment): void {
    this.moment = moment;
    this.since = since.step;
    this.state.restore(moment.registers);
    this.before.restore(since.registers);
  }

  row(register: string, size: Size): Row {
    const bits = this.state.bits(`${register}.${size}`);
    const old = this.before.bits(`${register}.${size}`);
    return { register, size, bits, changed: bits.map((lane, at) => lane !== (old[at] ?? 0)) };
  }

  has({ register, size, lane }: Lane): boolean {
    const { vectorBytes, streamingBytes } = this.state.cpu;
    if (!register.startsWith("za")) return lane < vectorBytes / SIZE_BYTES[size];
    return Number(register.slice(3, -1)) < streamingBytes && lane < streamingBytes / SIZE_BYTES[size];
  }

  /** The size that a Z or P register was last written with, or else given or named with. */
  sizeOf(register: string, example: Example, program: Program): Size {
    const write = this.moment.writes.get(register);
    const written = write && laneSizes([registryOf().print(write.word)])[register];
    return written && written !== "d" ? written : startingSize(register, example, program);
  }
}

export function startingSize(register: string, example: Example, program: Program): Size {
  return (startingName(example, register)?.at(-1) as Size | undefined) ?? program.registers.get(register) ?? "h";
}

/** The registers of one file that the example gives or names, in order. */
export function registersInUse(file: "z" | "p" | "x", example: Example, program: Program): string[] {
  return Array.from({ length: 32 }, (_, number) => `${file}${number}`).filter(
    (register) => program.registers.has(register) || startingName(example, register),
  );
}
