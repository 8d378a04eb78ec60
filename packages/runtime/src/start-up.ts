import type { StartUp as Needs } from "@bfsim/linker";
import type { RunOptions } from "@bfsim/processor";
import { Fault, isFault } from "@bfsim/state";
import { RETURN_ADDRESS, STACK_TOP } from "./addresses.js";
import { Guest } from "./guest.js";
import type { Names } from "./names.js";
import { complete, type Host, startRun } from "./run.js";
import { capabilitiesOf } from "./supplied/support.js";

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
  /** After it, the program is half made, so every later call fails in the same way. */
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
    if (threadPointer !== undefined) state.set("tpidr_el0", threadPointer);
    try {
      if (this.#stage === "loaded") {
        for (const { resolver, slot } of indirections)
          state.memory.write(slot, BigUint64Array.of(this.resolve(resolver, options)));
        this.#stage = "resolved";
      }
      if (withConstructors && this.#stage === "resolved") {
        for (const address of [...this.#prepareGlibc(), ...constructors])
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
    const [hwcap] = capabilitiesOf(this.host.processor.state.features);
    const address =
      this.#resolved.get(resolver) ??
      this.#run("an ifunc's resolver", resolver, [hwcap | HAS_SECOND_ARGUMENT, CAPABILITIES], options);
    this.#resolved.set(resolver, address);
    return address;
  }

  /** Parts of glibc may be linked in without its start-up code. Gives the functions of those that must run first. */
  #prepareGlibc(): bigint[] {
    const { memory } = this.host.processor.state;
    const [stdout, initialiseTables] = ["_IO_2_1_stdout_", "__ctype_init"].map((name) =>
      this.names.addresses.get(name),
    );
    // Nothing calls `exit`, which would flush it.
    if (stdout !== undefined && memory.regionAt(stdout))
      memory.write(
        stdout,
        memory.read(stdout, 1).map((flags) => flags | UNBUFFERED),
      );
    return initialiseTables === undefined ? [] : [initialiseTables];
  }

  /** Runs a function where no observer and no check for unwritten registers sees it. Gives X0. */
  #run(role: string, entry: bigint, args: readonly bigint[], options: RunOptions): bigint {
    const { processor } = this.host;
    const { state, observer } = processor;
    const registers = state.snapshot({ memory: false });
    processor.observer = undefined;
    try {
      return new Guest(state.cpu).unwatched(() => {
        state.sm = false;
        state.za = false;
        state.memory.write(CAPABILITIES, BigUint64Array.of(24n, ...capabilitiesOf(state.features), 0n));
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
    } finally {
      const { fpcr } = state.cpu;
      state.restore(registers);
      state.cpu.fpcr = fpcr;
      processor.observer = observer;
    }
  }
}
