import { fromNumber, toNumber } from "@bfsim/bfloat16/softfloat";
import { Cpu } from "./cpu.js";
import { InputError } from "./errors.js";
import { type FeatureSet, parseCpu } from "./features.js";
import { assignEntry, readEntries, readLength, readLengths, type StateJson } from "./json.js";
import type { Memory } from "./memory.js";
import { addressOf, findLanes, findVectors, SCALAR_SLOTS, unknownRegister } from "./names.js";
import { type Changes, changesSince, checkLengths, restoreSnapshot, type Snapshot, takeSnapshot } from "./snapshot.js";
import { readInteger, readLane } from "./values.js";

export interface StateOptions {
  /** The vector length in bits outside streaming mode. By default 512. */
  readonly vl?: number;
  /** The streaming vector length in bits. By default 512. */
  readonly svl?: number;
  /** A name such as `apple-m4+sme-b16b16`, or what `parseCpu` made of one. By default `max`. */
  readonly cpu?: string | FeatureSet;
}

let maxFeatures: FeatureSet | undefined;
/** What `assign` kept for undoing itself, and did not need. */
const spareSnapshots: Snapshot[] = [];

function defaultCpu(): FeatureSet {
  maxFeatures ??= parseCpu("max");
  return maxFeatures;
}

/** The registers and memory of one CPU, by name. Whatever it returns is a copy. */
export class State {
  readonly vl: number;
  readonly svl: number;
  /** The same state as instructions see it. */
  readonly cpu: Cpu;

  constructor({ vl, svl, cpu = defaultCpu() }: StateOptions = {}) {
    this.vl = readLength("vl", vl);
    this.svl = readLength("svl", svl);
    this.cpu = new Cpu(this.vl, this.svl, typeof cpu === "object" && cpu !== null ? cpu : parseCpu(cpu));
  }

  /** The vector lengths that a JSON state asks for. */
  static lengthsOf(json: StateJson): { vl: number; svl: number } {
    return readLengths(json);
  }

  static fromJSON(json: StateJson, cpu?: string | FeatureSet): State {
    return new State({ ...State.lengthsOf(json), cpu }).assign(json);
  }

  get features(): FeatureSet {
    return this.cpu.features;
  }

  get memory(): Memory {
    return this.cpu.memory;
  }

  /** PSTATE.SM. Setting it acts as SMSTART SM or SMSTOP SM does: a change clears Z, P and FFR. */
  get sm(): boolean {
    return this.cpu.streaming;
  }

  set sm(on: boolean) {
    if (on) this.requireSme("sm");
    this.cpu.streaming = Boolean(on);
  }

  /** PSTATE.ZA. Turning it on clears ZA and ZT0. */
  get za(): boolean {
    return this.cpu.zaEnabled;
  }

  set za(on: boolean) {
    if (on) this.requireSme("za");
    this.cpu.zaEnabled = Boolean(on);
  }

  /** `x0`, `w0`, `sp`, `pc`, `nzcv`, `fpcr`, `fpsr`, `fpmr`, `tpidr_el0` or `tpidr2_el0`, unsigned. */
  get(name: string): bigint {
    const { view, backing } = this.cpu;
    const exact = SCALAR_SLOTS.get(name);
    if (exact !== undefined) return view.getBigUint64(4 * backing.slot(exact), true);
    const { slot, bits } = findScalar(name);
    return BigInt.asUintN(bits, view.getBigUint64(4 * backing.slot(slot), true));
  }

  /** Bits that the CPU does not implement stay zero, as with MSR. */
  set(name: string, value: bigint | number | string): void {
    const { cpu } = this;
    const { slot, bits, register } = findScalar(name);
    const integer = readInteger(name, value, bits);
    if (register === "fpcr" || register === "fpsr") cpu[register] = Number(integer & 0xffff_ffffn);
    else if (register === "fpmr") cpu.fpmr = integer;
    else if (register === "nzcv" && (integer & ~0xf000_0000n) !== 0n) {
      throw new InputError("nzcv: the flags are bits 31 to 28, as MRS reads them; Z alone is 0x40000000");
    } else cpu.view.setBigUint64(4 * (slot < 31 ? cpu.writeX(slot) : cpu.backing.slot(slot)), integer, true);
  }

  /** `z0`, `p0`, `ffr`, `zt0`, `za[0]`, a tile `za0.s` or its row `za0.s[1]`, in memory order. */
  bytes(name: string): Uint8Array {
    const { file, numbers, bytes } = findVectors(this.cpu, name);
    const contents = new Uint8Array(numbers.length * bytes);
    for (const [index, number] of numbers.entries()) {
      const from = addressOf(this.cpu, file, number, "read");
      contents.set(this.cpu.bytes.subarray(from, from + bytes), index * bytes);
    }
    return contents;
  }

  setBytes(name: string, contents: Uint8Array): void {
    const { file, numbers, bytes } = findVectors(this.cpu, name);
    if (contents.length !== numbers.length * bytes) {
      const length = file === "za" || this.sm ? `svl ${this.svl}` : `vl ${this.vl}`;
      const condition = file === "zt" ? "" : `with ${length} `;
      throw new InputError(`${name}: ${condition}it has ${numbers.length * bytes} bytes, not ${contents.length}`);
    }
    const target = this.cpu.bytes;
    for (let index = 0; index < numbers.length; index++) {
      const to = addressOf(this.cpu, file, numbers[index], "write");
      for (let byte = 0; byte < bytes; byte++) target[to + byte] = contents[index * bytes + byte];
    }
  }

  /** The bit patterns of the `.b`, `.h` or `.s` lanes of `z1.h`, `za[0].s` and so on. A predicate's are 0 or 1. */
  bits(name: string): number[] {
    const { file, step } = findLanes(this.cpu, name);
    const bytes = this.bytes(name);
    if (file === "p") {
      return Array.from(
        { length: (8 * bytes.length) / step },
        (_, lane) => (bytes[(lane * step) >> 3] >> ((lane * step) & 7)) & 1,
      );
    }
    if (step === 8) throw new InputError(`${name}: a 64-bit lane does not fit in a number; read its bytes`);
    return Array.from(step === 1 ? bytes : step === 2 ? new Uint16Array(bytes.buffer) : new Uint32Array(bytes.buffer));
  }

  /** A short list repeats to fill the register. */
  setBits(name: string, lanes: ArrayLike<number | bigint>): void {
    const { file, numbers, bytes, step } = findLanes(this.cpu, name);
    const contents = new Uint8Array(numbers.length * bytes);
    const count = ((file === "p" ? 8 : 1) * contents.length) / step;
    if (!(lanes.length >= 1 && lanes.length <= count)) {
      throw new InputError(`${name}: expected 1 to ${count} lanes, not ${lanes.length}`);
    }
    const values = Array.from(lanes, (bits, lane) =>
      readInteger(`${name} lane ${lane}`, bits, file === "p" ? 1 : 8 * step),
    );
    for (let lane = 0, at = 0; lane < count; lane++, at += step) {
      const bits = values[lane % values.length];
      if (file === "p") contents[at >> 3] |= Number(bits) << (at & 7);
      else for (let byte = 0; byte < step; byte++) contents[at + byte] = Number((bits >> BigInt(8 * byte)) & 0xffn);
    }
    this.setBytes(name, contents);
  }

  /**
   * Lanes as numbers, of the type that a name such as `z1.f16` or `z1.i32` gives: BFloat16 for `.h`, binary32 for `.s`,
   * and for `.b` and predicates as `bits` gives them.
   */
  lanes(name: string): number[] {
    const { file, type, step } = findLanes(this.cpu, name);
    const { holds } = type;
    if (file === "p" || holds === "wrapping") return this.bits(name);
    const patterns = step === 8 ? [...new BigUint64Array(this.bytes(name).buffer)] : this.bits(name);
    return patterns.map((bits, lane) => {
      if (typeof holds === "object") return toNumber(holds, bits);
      const integer = holds === "signed" ? BigInt.asIntN(8 * step, BigInt(bits)) : bits;
      if (Number.isSafeInteger(Number(integer))) return Number(integer);
      throw new InputError(`${name} lane ${lane}: ${integer} does not fit in a number; read its bytes`);
    });
  }

  /** Rounds each number to the nearest that a floating-point lane holds. A short list repeats to fill the register. */
  setLanes(name: string, lanes: ArrayLike<number>): void {
    const { file, type } = findLanes(this.cpu, name);
    const bits = Array.from(lanes, (value, lane) => {
      if (typeof value !== "number") throw new InputError(`${name} lane ${lane}: expected a number, not "${value}"`);
      if (file === "p") return value;
      return typeof type.holds === "object"
        ? fromNumber(type.holds, value)
        : readLane(`${name} lane ${lane}`, value, type);
    });
    this.setBits(name, bits);
  }

  /** Sets the registers that a JSON state names, all or none, and leaves the rest. Here `sm` and `za` clear nothing. */
  assign(json: StateJson): this {
    const entries = readEntries(json);
    const memory = entries.some(({ key }) => key.kind === "memory");
    const before = this.snapshot({ memory, reuse: spareSnapshots.pop() });
    try {
      for (const entry of entries) assignEntry(this, entry);
    } catch (error) {
      this.restore(before);
      throw error;
    }
    if (!memory) spareSnapshots.push(before);
    return this;
  }

  /** Changes the vector lengths, as an operating system can. Z, P, FFR and ZA become zero. */
  setLengths({ vl = this.vl, svl = this.svl }: Pick<StateOptions, "vl" | "svl">): void {
    const lengths = { vl: readLength("vl", vl), svl: readLength("svl", svl) };
    this.cpu.setLengths(lengths.vl, lengths.svl);
    Object.assign(this, lengths);
  }

  /** Zeroes every register and unmaps all memory. */
  reset(): void {
    const { cpu } = this;
    cpu.words.fill(0, cpu.backing.base >> 2, cpu.backing.usedEnd >> 2);
    cpu.backing.isZaUsed = false;
    for (const region of cpu.memory.regions.reverse()) cpu.memory.unmap(region);
  }

  /**
   * With `memory: false`, restoring it and comparing with it concern the registers alone. `reuse` is a snapshot
   * that is no longer needed: overwriting it is much quicker than allocating.
   */
  snapshot({ memory = true, reuse }: { readonly memory?: boolean; readonly reuse?: Snapshot } = {}): Snapshot {
    return takeSnapshot(this.cpu, this.vl, this.svl, memory, reuse);
  }

  restore(snapshot: Snapshot): void {
    checkLengths(snapshot, this.vl, this.svl);
    restoreSnapshot(this.cpu, snapshot);
  }

  changesSince(snapshot: Snapshot): Changes {
    checkLengths(snapshot, this.vl, this.svl);
    return changesSince(this.cpu, snapshot);
  }

  toJSON(): StateJson {
    const { vl, svl } = this;
    const registers = new Int32Array(this.cpu.backing.layout.za >> 2);
    return { vl, svl, ...this.changesSince({ vl, svl, registers, memory: new Map() }) };
  }

  /** @internal */
  requireSme(name: string): void {
    if (!this.features.has("sme"))
      throw new InputError(`${name}: cannot be on, since ${this.features.cpu} lacks FEAT_SME`);
  }
}

function findScalar(name: string): { slot: number; bits: number; register: string } {
  const register = name.toLowerCase();
  const narrow = register.startsWith("w");
  const slot = SCALAR_SLOTS.get(narrow ? `x${register.slice(1)}` : register);
  if (slot !== undefined) return { slot, bits: narrow ? 32 : 64, register };
  if (/^((z[at]?\[?|p)\d|ffr)/.test(register))
    throw new InputError(`${name} is a vector: use its lanes, bits or bytes`);
  throw unknownRegister(name);
}
