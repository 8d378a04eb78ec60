import { isInterpreted, savesRegisters } from "@bfsim/behaviour/internal";
import { type Decoded, PluginError, type Registry, type Site, type Step, unmetRequirement } from "@bfsim/registry";
import { type Cpu, Fault, isFault } from "@bfsim/state";
import { controlOf } from "@bfsim/state/internal";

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
  readonly #steps = new Map<number, Binding>();
  #moves = 0;

  constructor(registry: Registry, cpu: Cpu) {
    this.#registry = registry;
    this.#cpu = cpu;
  }

  /** `prefix` is the instruction before, if that constrains this one. */
  bind(word: number, address: bigint, prefix: Decoded | undefined): Binding {
    if (this.#moves !== controlOf(this.#cpu).moves) this.#steps.clear();
    this.#moves = controlOf(this.#cpu).moves;
    return (!prefix && this.#steps.get(word)) || this.#bindAnew(word, address, prefix);
  }

  #bindAnew(word: number, address: bigint, prefix: Decoded | undefined): Binding {
    const cpu = this.#cpu;
    const decoded = this.#registry.decode(word);
    if (!decoded)
      return raising(new Fault("undefined", this.#registry.leftOut(word)?.reason ?? "no plugin has this instruction"));
    const { instruction, operands } = decoded;
    const unmet = unmetRequirement(instruction.requires, cpu);
    if (unmet) return raising(unmet);

    const site = new WatchedSite(address);
    const { watcher } = cpu;
    const uses: Use[] = [];
    if (watcher) {
      cpu.watcher = (...use) => {
        if (!uses.some(([access, name]) => access === use[0] && name === use[1])) uses.push(use);
      };
    }
    try {
      const breach =
        prefix?.instruction.constrainsNext?.(prefix.operands, decoded) ?? instruction.unpredictable?.(operands);
      if (breach) return raising(new Fault("unpredictable", breach));
      const bound = instruction.bind(operands, cpu, site);
      const { statements, runRow, reportsLanes }: Partial<Binding> = isInterpreted(bound) ? bound : {};
      const step = watcher ? reporting(bound, uses, watcher) : bound;
      const binding = { step, statements, runRow, reportsLanes };
      if (this.#steps.size >= REMEMBERED_STEPS) this.#steps.clear();
      if (!site.wasRead) this.#steps.set(word, binding);
      return binding;
    } catch (error) {
      if (isFault(error)) return raising(error);
      throw blamePlugin(this.#registry, word, error);
    } finally {
      cpu.watcher = watcher;
    }
  }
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
