import type { Lanes, Register } from "@bfsim/behaviour";
import { type Cpu, SP } from "@bfsim/state";
import { type Body, I64, int, load, loadLong, V128, type Variable } from "@bfsim/wasm";
import type { Use } from "../lowering/lowering.js";
import { generalIndex, type RegisterSet } from "../traits.js";
import { type Block, callsOut, type Vertex } from "./graph.js";

const BITS = Array.from({ length: 64 }, (_, index) => 1n << BigInt(index));

interface Usage {
  read: RegisterSet;
  /** What has a value after it whichever way it runs. */
  set: RegisterSet;
}

/**
 * The locals that mirror registers. Each write also goes to the register itself, so nothing is ever saved: not at an
 * exit, a fault or a call. A local is loaded only where a later instruction reads it.
 */
export class Mirrors {
  readonly #body: Body;
  readonly #cpu: Cpu;
  readonly #variables = new Map<number, Variable>();
  readonly #usages = new Map<Vertex, Usage>();
  readonly #reloads: { fill: ReturnType<Body["gap"]>; among: RegisterSet; before: Vertex }[] = [];

  constructor(body: Body, cpu: Cpu) {
    this.#body = body;
    this.#cpu = cpu;
  }

  of(vertex: Vertex, place: Register | Lanes, use: Use): Variable | undefined {
    const isMirrored =
      place.kind === "lanes" ? place.file === "z" : typeof place.name === "number" && place.name !== 31;
    if (!isMirrored) return undefined;
    const index = place.kind === "lanes" ? 32 + place.number : generalIndex(place.name as number);
    this.usageOf(vertex)[use === "read" ? "read" : "set"] |= BITS[index];
    const variable = this.#variables.get(index) ?? this.#body.variable(index < 32 ? I64 : V128);
    this.#variables.set(index, variable);
    return variable;
  }

  usageOf(vertex: Vertex): Usage {
    const usage = this.#usages.get(vertex) ?? { read: 0n, set: 0n };
    this.#usages.set(vertex, usage);
    return usage;
  }

  /** Loads here those of some registers that are read from a vertex on. */
  reload(among: RegisterSet, before: Vertex | undefined): void {
    if (before && among !== 0n) this.#reloads.push({ fill: this.#body.gap(), among, before });
  }

  /** Fills in the loads, once every vertex has been written. */
  finish(order: readonly Block[]): void {
    const live = this.#liveness(order.flatMap(({ vertices }) => vertices).reverse());
    const cpu = this.#cpu;
    for (const { fill, among, before } of this.#reloads) {
      const wanted = (live.get(before) as RegisterSet) & among;
      if (wanted === 0n) continue;
      for (const [index, variable] of this.#variables) {
        if ((wanted & BITS[index]) === 0n) continue;
        fill(
          variable,
          index < 32
            ? loadLong.whole(int(0), 4 * cpu.readX(index === 31 ? SP : index))
            : load.whole(int(0), cpu.readZ(index - 32)),
        );
      }
    }
  }

  #liveness(backward: readonly Vertex[]): Map<Vertex, RegisterSet> {
    const live = new Map<Vertex, RegisterSet>();
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const vertex of backward) {
        // All is loaded afresh after a call.
        let after = vertex.next && !callsOut(vertex) ? (live.get(vertex.next) ?? 0n) : 0n;
        for (const { to } of vertex.cases) after |= live.get(to) ?? 0n;
        const { read, set } = this.usageOf(vertex);
        const before = (after & ~set) | read;
        hasChanged ||= before !== live.get(vertex);
        live.set(vertex, before);
      }
    }
    return live;
  }
}
