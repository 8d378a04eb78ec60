import type { Processor } from "@bfsim/processor";
import type { Fault, State } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { AddressSpace } from "./address-space.js";
import { Descriptors } from "./files/descriptors.js";
import type { Namespace } from "./files/namespace.js";
import { baseName } from "./files/paths.js";
import { namespaceFor, openStandardStreams } from "./files/surroundings.js";
import type { Launch } from "./launch.js";
import type { ProcessOptions } from "./options.js";
import { Random } from "./random.js";
import { Scheduler } from "./scheduler.js";
import { signalName } from "./signal-numbers.js";
import { Signals } from "./signals.js";
import { Task } from "./thread.js";
import { Time, UPTIME } from "./time.js";
import { UserMemory } from "./user-memory.js";

/** How a process ended. */
export interface Exit {
  /** As a shell gives it: after a signal, 128 plus its number. */
  readonly status: number;
  readonly signal?: number;
  /** Why it ended, unless it chose to. */
  readonly reason?: string;
  /** The fault that raised the signal. */
  readonly fault?: Fault;
}

/** All that Linux keeps for one process. System calls work on this. */
export class Kernel {
  readonly state: State;
  readonly id: number;
  readonly user: UserMemory;
  readonly space: AddressSpace;
  readonly files: Namespace;
  readonly descriptors = new Descriptors();
  readonly random = new Random();
  readonly time: Time;
  readonly scheduler: Scheduler;
  readonly signals = new Signals(this);
  /** The limits that the program has set, by resource. */
  readonly limits = new Map<number, readonly bigint[]>();
  lastThreadId: number;
  umask = 0o022;
  alarmInterval = 0n;
  /** The status of the first thread, if it ended before the others. */
  firstStatus = 0;
  /** The name of the last library that was looked for, unless it was then found. */
  missingLibrary: string | undefined;
  exit: Exit | undefined;
  readonly #notes = new Set<string>();

  constructor(
    readonly processor: Processor,
    launch: Launch,
    readonly options: ProcessOptions,
  ) {
    const { state } = processor;
    this.state = state;
    this.id = options.id ?? 1000;
    this.lastThreadId = this.id;
    this.user = new UserMemory(state.memory);
    this.space = new AddressSpace(state.memory);
    this.time = new Time(processor, options.clock);
    state.cpu.clock = () => UPTIME + this.time.now.shown;
    this.scheduler = new Scheduler(state, this.time, new Task(this.id, baseName(launch.path).slice(0, 15)));
    this.files = namespaceFor(this, launch);
    openStandardStreams(this.descriptors, options);
  }

  /** Says a thing once. */
  note(message: string): void {
    if (!this.#notes.has(message)) this.options.note?.(message);
    this.#notes.add(message);
  }

  /** Where the thread in the state is. */
  where(): string {
    const pc = this.state.get("pc");
    const place = this.processor.locate?.(pc);
    return `${hex(pc)}${place ? ` (${place})` : ""}`;
  }

  die(signal: number, why: string | undefined, fault?: Fault): void {
    const reason = why ? `${signalName(signal)}: ${why}` : `${signalName(signal)} at ${this.where()}`;
    this.exit ??= { status: 128 + signal, signal, reason, ...(fault && { fault }) };
  }
}
