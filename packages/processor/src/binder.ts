import { isInterpreted, savesRegisters } from "@bfsim/behaviour/internal";
import { type Decoded, PluginError, type Registry, type Site, type Step, unmetRequirement } from "@bfsim/registry";
import { type Cpu, Fault, isFault } from "@bfsim/state";
import { controlOf, type RunControl } from "@bfsim/state/internal";

import type { Binding } from "./binding.js";

type Use = readonly [access: "read" | "write", name: string, isSilent?: boolean];

/** Bounds what a processor that is fed ever new words keeps. */
const REMEMBERED_STEPS = 1 << 14;

/** Each run throws a fault of its own, since the processor writes the site into it. */
function raising(fault: Fault): Binding {
  const step = (): never => {
    throw fault.site ? new Fault(fault.kind, fault.reason) : fault;
  };
  return { step };
}

class WatchedSite implements Site {
  wasRead = false;
  readonly #address: bigint;

  constructor(address: bigint) {
    this.#address = address;
  }

  get address(): bigint {
    this.wasRead = true;
    return this.#address;
  }
}

/** An error that escaped from an instruction, under its plugin's name. */
export function blamePlugin(registry: Registry, word: number, cause: unknown): PluginError {
  const message = cause instanceof Error ? cause.message : String(cause);
  return new PluginError(`"${registry.print(word)}" of ${registry.decode(word)?.plugin.name} threw: ${message}`, {
    cause,
  });
}

/** Turns words into steps for one configuration of one CPU. A word that cannot run becomes a step that faults. */
export class Binder {
  readonly #registry: Registry;
  readonly #cpu: Cpu;
  readonly #control: RunControl;
  /** By word. Those that depend on FPCR or FPMR are by the mode first. */
  readonly #inAnyMode = new Map<number, Binding>();
  readonly #byMode = new Map<number, Map<number, Binding>>();
  #count = 0;
  #moves = 0;

  constructor(registry: Registry, cpu: Cpu) {
    this.#registry = registry;
    this.#cpu = cpu;
    this.#control = controlOf(cpu);
  }

  /** `prefix` is the instruction before, if that constrains this one. */
  bind(word: number, address: bigint, mode: number, prefix: Decoded | undefined): Binding {
    const { moves } = this.#control;
    if (this.#moves !== moves || this.#count >= REMEMBERED_STEPS) {
      this.#inAnyMode.clear();
      this.#byMode.clear();
      this.#count = 0;
      this.#moves = moves;
    }
    const known = prefix ? undefined : (this.#inAnyMode.get(word) ?? this.#byMode.get(mode)?.get(word));
    return known ?? this.#bindAnew(word, address, mode, prefix);
  }

  #bindAnew(word: number, address: bigint, mode: number, prefix: Decoded | undefined): Binding {
    const decoded = this.#registry.decode(word);
    if (!decoded)
      return raising(new Fault("undefined", this.#registry.leftOut(word)?.reason ?? "no plugin has this instruction"));
    const { instruction, operands } = decoded;
    const unmet = unmetRequirement(instruction.requires, this.#cpu);
    if (unmet) return raising(unmet);
    try {
      const breach =
        prefix?.instruction.constrainsNext?.(prefix.operands, decoded) ?? instruction.unpredictable?.(operands);
      if (breach) return raising(new Fault("unpredictable", breach));
      const site = new WatchedSite(address);
      const binding = this.#bindingOf(decoded, site);
      if (!site.wasRead) this.#remember(word, mode, binding);
      return binding;
    } catch (error) {
      if (isFault(error)) return raising(error);
      throw blamePlugin(this.#registry, word, error);
    }
  }

  #bindingOf({ instruction, operands }: Decoded, site: Site): Binding {
    const cpu = this.#cpu;
    const { watcher } = cpu;
    const uses: Use[] = [];
    if (watcher) cpu.watcher = collecting(uses);
    this.#control.hasReadControls = false;
    try {
      const bound = instruction.bind(operands, cpu, site);
      const step = watcher ? reporting(bound, uses, watcher) : bound;
      // A step that is written by hand may read a control on its first run, and keep it.
      if (!isInterpreted(bound)) return { step };
      const { statements, runRow, reportsLanes } = bound;
      return { step, statements, runRow, reportsLanes, ignoresControls: !this.#control.hasReadControls };
    } finally {
      cpu.watcher = watcher;
    }
  }

  #remember(word: number, mode: number, binding: Binding): void {
    this.#count++;
    if (binding.ignoresControls) this.#inAnyMode.set(word, binding);
    else this.#byMode.set(mode, (this.#byMode.get(mode) ?? new Map()).set(word, binding));
  }
}

/** A watcher that notes each use once. */
function collecting(uses: Use[]): (...use: Use) => void {
  return (...use) => {
    if (!uses.some(([access, name]) => access === use[0] && name === use[1])) uses.push(use);
  };
}

/** Reports on each run the registers that an instruction asked for when it was bound. */
function reporting(step: Step, uses: readonly Use[], watcher: (...use: Use) => void): Step {
  const isSaving = isInterpreted(step) && savesRegisters(step.statements);
  const reads = uses.filter(([access]) => access === "read").map(([, name]): Use => ["read", name, isSaving]);
  const writes = uses.filter(([access]) => access === "write");
  return () => {
    for (const use of reads) watcher(...use);
    step();
    for (const use of writes) watcher(...use);
  };
}
