import type { StartUp as Needs } from "@bfsim/linker";
import { loadLinux } from "@bfsim/linux/internal";
import type { RunOptions } from "@bfsim/processor";
import { Fault, isFault } from "@bfsim/state";
import { RETURN_ADDRESS, STACK_TOP } from "./addresses.js";
import type { Names } from "./names.js";
import { quietly } from "./quietly.js";
import { complete, type Host, startRun } from "./run.js";

/** In a resolver's first argument: the second points to a size, AT_HWCAP and AT_HWCAP2 (Arm's "System V ABI"). */
const HAS_SECOND_ARGUMENT = 1n << 62n;
/** On the stack: that structure, and then a null pointer, which serves as empty lists of arguments and variables. */
const CAPABILITIES = STACK_TOP - 32n;
const EMPTY_LIST = STACK_TOP - 8n;
/** In the first byte of glibc's FILE. */
const UNBUFFERED = 2;

/** Does what a loader and a C library do before `main`. It leaves the registers as they were, but for FPCR. */
export class StartUp {
  readonly #resolved = new Map<bigint, bigint>();
  #stage: "loaded" | "resolved" | "constructed" = "loaded";
  /** A failed start-up leaves the program partly constructed, so every later call fails in the same way. */
  #failure: unknown;

  constructor(
    private readonly host: Host,
    private readonly needs: Needs,
    private readonly names: Names,
  ) {}

  get hasCodeToRun(): boolean {
    return this.#stage !== "constructed" && this.needs.constructors.length + this.needs.indirections.length > 0;
  }

  /** The stack must be mapped if there is code to run. */
  prepare(withConstructors: boolean, options: RunOptions): void {
    if (this.#failure) throw this.#failure;
    const { state } = this.host.processor;
    const { threadPointer, indirections, constructors } = this.needs;
    this.host.hosted?.prepare();
    if (threadPointer !== undefined) state.set("tpidr_el0", threadPointer);
    try {
      if (this.#stage === "loaded") {
        for (const { resolver, slot } of indirections)
          state.memory.write(slot, BigUint64Array.of(this.resolve(resolver, options)));
        this.#stage = "resolved";
      }
      if (withConstructors && this.#stage === "resolved") {
        this.#unbufferOutput();
        for (const address of [...this.#glibcConstructors(), ...constructors])
          this.#run("a constructor", address, [0n, EMPTY_LIST, EMPTY_LIST], options);
        this.#stage = "constructed";
      }
    } catch (error) {
      this.#failure = error;
      throw error;
    }
  }

  /** The function that an ifunc's resolver chooses for this CPU. */
  resolve(resolver: bigint, options: RunOptions): bigint {
    const { hwcap } = loadLinux().hwcaps(this.host.processor.state.features);
    const address =
      this.#resolved.get(resolver) ??
      this.#run("an ifunc's resolver", resolver, [hwcap | HAS_SECOND_ARGUMENT, CAPABILITIES], options);
    this.#resolved.set(resolver, address);
    return address;
  }

  /** Nothing calls `exit`, which would flush glibc's standard output. */
  #unbufferOutput(): void {
    const { memory } = this.host.processor.state;
    const stdout = this.names.addresses.get("_IO_2_1_stdout_");
    if (stdout === undefined || !memory.regionAt(stdout)) return;
    memory.write(stdout, Uint8Array.of(memory.read(stdout, 1)[0] | UNBUFFERED));
  }

  /** Parts of glibc may be linked in without the start-up code that would call this. */
  #glibcConstructors(): bigint[] {
    const address = this.host.hosted ? undefined : this.names.addresses.get("__ctype_init");
    return address === undefined ? [] : [address];
  }

  /** Calls a function of the start-up, and gives its X0. `role` names it in a fault. */
  #run(role: string, entry: bigint, args: readonly bigint[], options: RunOptions): bigint {
    const { processor } = this.host;
    const { state } = processor;
    const { hwcap, hwcap2 } = loadLinux().hwcaps(state.features);
    try {
      return quietly(processor, () => {
        state.memory.write(CAPABILITIES, BigUint64Array.of(24n, hwcap, hwcap2, 0n));
        for (const [n, value] of args.entries()) state.set(`x${n}`, value);
        state.set("sp", CAPABILITIES);
        state.set("x30", RETURN_ADDRESS);
        const task = {
          entry,
          endsAt: (pc: bigint) => pc === RETURN_ADDRESS,
          beforeExit(status: number): void {
            throw new Fault("system-call", `the program exits with status ${status}`);
          },
          result: () => state.get("x0"),
        };
        return complete(startRun(this.host, () => task, options));
      });
    } catch (error) {
      if (!isFault(error) || !error.site) throw error;
      const reason = `${error.reason} (in ${role}, ${this.host.locate(entry) ?? "which is outside the program"})`;
      throw new Fault(error.kind, reason, error.badAddress).at(error.site);
    }
  }
}
