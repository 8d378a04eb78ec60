import type { Processor } from "@bfsim/processor";

export const SECOND = 1_000_000_000n;
/** The system has been up this long when a process starts. */
export const UPTIME = 1000n * SECOND;
/** A system call counts for this many instructions, which is about what it costs the model. */
const CALL_NANOSECONDS = 5000n;
/** Without a clock, a run starts on 1 January 2025. */
const FIXED_EPOCH = 1_735_689_600n * SECOND;

/** The host's time. */
export interface Clock {
  /** Nanoseconds since 1970. It must never go back. */
  now(): bigint;
  sleep(nanoseconds: bigint): void;
}

/** One moment, by both measures. */
export interface Moment {
  /** A nanosecond for each instruction, and the time for which every thread waited. Threads take turns by this. */
  readonly counted: bigint;
  /** Nanoseconds since the start, as the program reads them. Without a host's clock, this is the counted time. */
  readonly shown: bigint;
}

export class Time {
  /** When the process started, in nanoseconds since 1970. */
  readonly epoch: bigint;
  readonly #processor: Processor;
  readonly #clock: Clock | undefined;
  /** What to add to the processor's steps. */
  #offset: bigint;
  #idle = 0n;

  constructor(processor: Processor, clock: Clock | undefined) {
    this.#processor = processor;
    this.#clock = clock;
    this.#offset = -BigInt(processor.steps);
    this.epoch = clock?.now() ?? FIXED_EPOCH;
  }

  get counted(): bigint {
    return BigInt(this.#processor.steps) + this.#offset;
  }

  get now(): Moment {
    const { counted } = this;
    return { counted, shown: this.#clock ? this.#clock.now() - this.epoch : counted };
  }

  /** The time that was not spent asleep. */
  get busy(): bigint {
    return this.now.shown - this.#idle;
  }

  after(nanoseconds: bigint, { counted, shown }: Moment = this.now): Moment {
    return { counted: counted + nanoseconds, shown: shown + nanoseconds };
  }

  countCall(): void {
    this.#offset += CALL_NANOSECONDS;
  }

  /** Lets time pass until a moment has come by both measures. */
  reach(moment: Moment): void {
    const before = this.now;
    if (moment.counted > before.counted) this.#offset += moment.counted - before.counted;
    for (let { shown } = this.now; shown < moment.shown && this.#clock; { shown } = this.now) {
      this.#clock.sleep(moment.shown - shown);
    }
    this.#idle += this.now.shown - before.shown;
  }
}
