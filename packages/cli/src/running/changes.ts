import type { Machine } from "@bfsim/core";
import { type LaneSize, laneSizes, type RenderOptions, renderChanges } from "@bfsim/explain";
import type { Changes, Observer, Region, Snapshot } from "@bfsim/state";
import type { Finding } from "./lengths.js";

const MOST_INSPECTED = 20_000;
const FPSR_AFTER_MODE_CHANGE = "0x800009f";
const MEMORY_ROW = 32;
const MEMORY_ROWS_SHOWN = 32;
const LANE_TYPES = { b: "u8", h: "bf16", s: "f32", d: "u64" } as const;

const memoryName = (address: bigint): string => `mem[0x${address.toString(16)}]`;

/** What a snippet changes. Make it once the snippet is loaded, and call `started` once its run is. */
export class ChangeLog {
  readonly #machine: Machine;
  readonly #registers: Snapshot;
  readonly #memory: readonly (readonly [Region, Buffer])[];
  readonly #texts: string[] = [];
  readonly #zaSizes = new Map<string, LaneSize | undefined>();

  constructor(machine: Machine) {
    this.#machine = machine;
    this.#registers = machine.state.snapshot({ memory: false });
    const writable = machine.state.memory.regions.filter(({ permissions }) => permissions.includes("w"));
    this.#memory = writable.map((region) => [region, this.#read(region)]);
  }

  /** Reads the code for its lane sizes. Only where it uses ZA in several must the run be watched to tell which is where. */
  started(): void {
    const machine = this.#machine;
    for (let address = machine.state.get("pc"); this.#texts.length < MOST_INSPECTED; address += 4n) {
      const word = machine.wordAt(address);
      if (word === undefined) break;
      this.#texts.push(machine.registry.print(word));
    }
    const zaSizes = new Set(this.#texts.map((text) => laneSizes([text]).za).filter(Boolean));
    if (zaSizes.size < 2) return;
    let [current, steps] = [0, 0];
    const observer: Observer = {
      before: ({ word }) => {
        current = word;
        if (++steps === MOST_INSPECTED && machine.observer === observer) machine.observer = undefined;
      },
      register: (access, name) => {
        if (access === "write" && name.startsWith("za"))
          this.#zaSizes.set(name, laneSizes([machine.registry.print(current)]).za);
      },
    };
    machine.observer = observer;
  }

  /** In the form of a case's `changes`. */
  json(): Changes {
    const memory = this.#changedMemory().map(({ address, after }) => [memoryName(address), after.toString("hex")]);
    return { ...this.#changedRegisters(), ...Object.fromEntries(memory) };
  }

  lines(options: RenderOptions): string[] {
    const sizes = this.#sizes();
    const blocks = new Map<LaneSize | undefined, Changes>();
    for (const [name, value] of Object.entries(this.#changedRegisters())) {
      const size = name.startsWith("za[") ? (options.za ? sizes.za : this.#sizeOf(name, sizes)) : undefined;
      blocks.set(size, { ...blocks.get(size), [name]: value });
    }
    const registers = Array.from(blocks, ([za, block]) =>
      renderChanges(block, { ...options, sizes: { ...sizes, za } }),
    );
    const reset = blocks.get(undefined)?.fpsr === FPSR_AFTER_MODE_CHANGE;
    const notes = reset
      ? ["SMSTART and SMSTOP set every flag of FPSR; --trace shows which ones an instruction raises."]
      : [];
    return [...registers, ...this.#memoryLines(options), ...notes];
  }

  /** Every register and writable region as it is now, changed or not, for comparing runs. */
  findings(): Finding[] {
    const { state } = this.#machine;
    const sizes = this.#sizes();
    const numbered = (count: number, name: (n: number) => string): string[] =>
      Array.from({ length: count }, (_, n) => name(n));
    const scalars = [...numbered(31, (n) => `x${n}`), "sp", "nzcv", "fpcr", "fpsr", "fpmr", "tpidr2_el0"];
    const vectors = [...numbered(32, (n) => `z${n}`), ...numbered(state.svl / 8, (n) => `za[${n}]`)];
    return [
      ...scalars.map((name) => ({ name, value: `0x${state.get(name).toString(16)}` })),
      ...(["sm", "za"] as const).map((name) => ({ name, value: `${state[name]}` })),
      ...vectors.map((name) => ({
        name,
        bytes: state.bytes(name),
        type: LANE_TYPES[this.#sizeOf(name, sizes)],
        scalable: true,
      })),
      ...numbered(16, (n) => `p${n}`).map((name) => ({
        name,
        bytes: state.bytes(name),
        type: LANE_TYPES.b,
        scalable: true,
      })),
      ...this.#memory.map(([region]) => ({ name: region.name, bytes: this.#read(region), type: LANE_TYPES.b })),
    ];
  }

  #sizes(): ReturnType<typeof laneSizes> {
    const { branched, steps } = this.#machine;
    return laneSizes(branched ? this.#texts : this.#texts.slice(0, steps));
  }

  #sizeOf(name: string, sizes: ReturnType<typeof laneSizes>): LaneSize {
    return (name.startsWith("za") ? (this.#zaSizes.get(name) ?? sizes.za) : sizes[name]) ?? "h";
  }

  /** After a fault the PC is at the instruction, which the message names. */
  #changedRegisters(): Changes {
    const { pc: _, ...changes } = this.#machine.state.changesSince(this.#registers);
    return changes;
  }

  #read({ address, size }: Region): Buffer {
    return Buffer.from(this.#machine.state.memory.read(address, size).buffer);
  }

  #changedMemory(): { address: bigint; before: Buffer; after: Buffer }[] {
    return this.#memory
      .map(([region, before]) => ({ address: region.address, before, after: this.#read(region) }))
      .filter(({ before, after }) => !before.equals(after));
  }

  #memoryLines(options: RenderOptions): string[] {
    const rows: Changes = {};
    let count = 0;
    for (const { address, before, after } of this.#changedMemory()) {
      for (let from = 0; from < after.length; from += MEMORY_ROW) {
        const to = Math.min(from + MEMORY_ROW, after.length);
        if (after.compare(before, from, to, from, to) === 0 || ++count > MEMORY_ROWS_SHOWN) continue;
        rows[memoryName(address + BigInt(from))] = after.toString("hex", from, to);
      }
    }
    const more =
      count > MEMORY_ROWS_SHOWN ? [`… and ${count - MEMORY_ROWS_SHOWN} more rows of memory, which --json gives`] : [];
    return count === 0 ? [] : [renderChanges(rows, options), ...more];
  }
}
