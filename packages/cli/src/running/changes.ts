import type { Machine } from "@bfsim/core";
import { type LaneSize, type LaneSizes, LaneTypes, laneSizes, type RenderOptions, renderChanges } from "@bfsim/explain";
import type { Changes, LaneFormat, Observer, Region, Snapshot } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { type ElementType, isElementType } from "../files/tensor.js";
import type { Finding } from "./lengths.js";

/** Bounds both the words that are read for their lanes' types and the steps that are observed. */
const MOST_INSPECTED = 20_000;
const FPSR_AFTER_MODE_CHANGE = "0x800009f";
const MEMORY_ROW = 32;
const MEMORY_ROWS_SHOWN = 32;
const LANE_TYPES = { b: "u8", h: "bf16", s: "f32", d: "u64" } as const;

/** How a register's lanes are shown. */
interface View {
  readonly size: LaneSize;
  readonly format: LaneFormat | undefined;
}

function elementTypeOf({ size, format }: View): ElementType {
  if (!format) return LANE_TYPES[size];
  if (isElementType(format)) return format;
  return format === "fp8" ? "u8" : "u16";
}

const memoryName = (address: bigint): string => `mem[${hex(address)}]`;

/** What a snippet changes. Make it after the snippet is loaded, and call `started` after its run is started. */
export class ChangeLog {
  readonly #machine: Machine;
  readonly #registers: Snapshot;
  readonly #memory: readonly (readonly [Region, Buffer])[];
  readonly #givenNames: readonly string[];
  readonly #words: number[] = [];
  /** The instruction that last wrote each ZA vector, where the run was watched. */
  readonly #zaWriters = new Map<string, number>();

  /** `givenNames` are those that the starting values were given under, such as `z1.i32`. */
  constructor(machine: Machine, givenNames: readonly string[]) {
    this.#givenNames = givenNames;
    this.#machine = machine;
    this.#registers = machine.state.snapshot({ memory: false });
    const writable = machine.state.memory.regions.filter(({ permissions }) => permissions.includes("w"));
    this.#memory = writable.map((region) => [region, this.#read(region)]);
  }

  /**
   * Reads the code to learn the types of its lanes. The run is observed only if the code writes ZA in several types,
   * since only then does it matter which instruction wrote each vector.
   */
  started(): void {
    const machine = this.#machine;
    for (let address = machine.state.get("pc"); this.#words.length < MOST_INSPECTED; address += 4n) {
      const word = machine.wordAt(address);
      if (word === undefined) break;
      this.#words.push(word);
    }
    const { zaAfter } = this.#follow(this.#words);
    if (new Set(Array.from(zaAfter.values(), ({ size, format }) => `${size} ${format}`)).size < 2) return;
    let [current, steps] = [0, 0];
    const observer: Observer = {
      before: ({ word }) => {
        current = word;
        if (++steps === MOST_INSPECTED && machine.observer === observer) machine.observer = undefined;
      },
      register: (access, name) => {
        if (access === "write" && name.startsWith("za")) this.#zaWriters.set(name, current);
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
    const { sizes, viewOf } = this.#views();
    const formats: Record<string, LaneFormat | undefined> = {};
    const blocks = new Map<LaneSize | undefined, Changes>();
    for (const [name, value] of Object.entries(this.#changedRegisters())) {
      const size = name.startsWith("za[") ? (options.za ? sizes.za : viewOf(name).size) : undefined;
      formats[name] = viewOf(name).format;
      blocks.set(size, { ...blocks.get(size), [name]: value });
    }
    const registers = Array.from(blocks, ([za, block]) =>
      renderChanges(block, { ...options, formats, sizes: { ...sizes, za } }),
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
    const { viewOf } = this.#views();
    const numbered = (count: number, name: (n: number) => string): string[] =>
      Array.from({ length: count }, (_, n) => name(n));
    const scalars = [...numbered(31, (n) => `x${n}`), "sp", "nzcv", "fpcr", "fpsr", "fpmr", "tpidr_el0", "tpidr2_el0"];
    const vectors = [...numbered(32, (n) => `z${n}`), ...numbered(state.svl / 8, (n) => `za[${n}]`), "zt0"];
    return [
      ...scalars.map((name) => ({ name, value: hex(state.get(name)) })),
      ...(["sm", "za"] as const).map((name) => ({ name, value: `${state[name]}` })),
      ...vectors.map((name) => ({
        name,
        bytes: state.bytes(name),
        type: elementTypeOf(viewOf(name)),
        scalable: true,
      })),
      ...[...numbered(16, (n) => `p${n}`), "ffr"].map((name) => ({
        name,
        bytes: state.bytes(name),
        type: LANE_TYPES.b,
        scalable: true,
      })),
      ...this.#memory.map(([region]) => ({ name: region.name, bytes: this.#read(region), type: LANE_TYPES.b })),
    ];
  }

  /** The types after these instructions, and those of ZA after each one that writes it. */
  #follow(words: readonly number[]): { types: LaneTypes; zaAfter: Map<number, View> } {
    const { registry } = this.#machine;
    const types = new LaneTypes(registry, this.#givenNames);
    const zaAfter = new Map<number, View>();
    for (const word of words) {
      types.note(word);
      const size = laneSizes([registry.print(word)]).za;
      if (size) zaAfter.set(word, { size, format: types.formats.za });
    }
    return { types, zaAfter };
  }

  #views(): { sizes: LaneSizes; viewOf(name: string): View } {
    const { branched, steps } = this.#machine;
    const { types, zaAfter } = this.#follow(branched ? this.#words : this.#words.slice(0, steps));
    const { sizes, formats } = types;
    const viewOf = (name: string): View => {
      const key = name.startsWith("za") ? "za" : name;
      return zaAfter.get(this.#zaWriters.get(name) ?? -1) ?? { size: sizes[key] ?? "h", format: formats[key] };
    };
    return { sizes, viewOf };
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
