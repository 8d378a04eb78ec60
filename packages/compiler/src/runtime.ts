import type { Cpu } from "@bfsim/state";
import { createDispatcher, type Dispatcher, type DispatcherHost } from "./dispatcher.js";
import { Workspace } from "./workspace.js";

/** Engines slow down with many more modules than this, and entry points hold a slot's number in 16 bits. */
export const SLOTS = 4096;

export interface Tenant extends DispatcherHost {
  /** Its compiled code has gone. */
  evicted(): void;
}

const runtimes = new WeakMap<Cpu, Runtime>();

/** What compiled code runs on. A machine has one, which serves whichever of its processors last compiled something. */
export class Runtime {
  readonly workspace: Workspace;
  readonly dispatcher: Dispatcher;
  readonly #table = new WebAssembly.Table({ element: "anyfunc", initial: 16 });
  #tenant: Tenant | undefined;
  /** Slot 0 stands for none. */
  #slots = 1;
  /** Whether compiled code is on the host's stack. */
  isRunning = false;

  private constructor(cpu: Cpu) {
    this.workspace = new Workspace(cpu);
    this.dispatcher = createDispatcher(cpu, this.workspace, this.#table, {
      takeOver: (returnLow) => (this.#tenant as Tenant).takeOver(returnLow),
      runSite: (number, row) => (this.#tenant as Tenant).runSite(number, row),
    });
  }

  static existing(cpu: Cpu): Runtime | undefined {
    return runtimes.get(cpu);
  }

  /** It may move the machine, and must not be called while compiled code runs unless the runtime is current. */
  static for(cpu: Cpu, tenant: Tenant): Runtime {
    let runtime = runtimes.get(cpu);
    while (!runtime?.workspace.isCurrent) {
      runtime?.empty();
      runtime = new Runtime(cpu);
      runtimes.set(cpu, runtime);
    }
    if (runtime.#tenant !== tenant) runtime.empty();
    runtime.#tenant = tenant;
    return runtime;
  }

  get freeSlots(): number {
    return SLOTS - this.#slots;
  }

  /** Puts a region or a kernel in the table, and gives its slot. */
  install(entry: unknown): number {
    if (this.#slots === this.#table.length) this.#table.grow(this.#slots);
    this.#table.set(this.#slots, entry);
    return this.#slots++;
  }

  remove(slot: number): void {
    this.#table.set(slot, null);
  }

  empty(): void {
    while (this.#slots > 1) this.remove(--this.#slots);
    if (this.workspace.isCurrent) this.workspace.forgetCode();
    this.#tenant?.evicted();
    this.#tenant = undefined;
  }
}
