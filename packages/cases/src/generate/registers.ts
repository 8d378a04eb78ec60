import type { StateJson } from "@bfsim/state";
import { hex, hexBytes } from "@bfsim/state/internal";
import { isNearData } from "../addresses.js";
import { drawHardAddend } from "./floats.js";
import { Kinds } from "./kinds.js";
import { drawMemory } from "./memory.js";
import { type Probe, type Sighting, SMALLEST_PAGE, type WatchOptions } from "./probe.js";
import type { Random } from "./random.js";
import { Steering } from "./steering.js";
import { type LaneKind, Lanes, laneBytes, Values } from "./values.js";

const REGISTER = /^(x([12]?\d|30)|z([12]?\d|3[01])|p(\d|1[0-5]))$/;
const ADDRESS_FAULTS = ["memory", "alignment"];
const STEERING_TRIES = 40;
const ZT0_BYTES = 64;

interface Vector {
  readonly kind: LaneKind;
  readonly lanes: Lanes;
}

/** Fills the registers and memory that one word uses, in a state that has its modes and controls. */
export class Filler {
  readonly #probe: Probe;
  readonly #random: Random;
  readonly #values: Values;
  readonly #steering: Steering;
  readonly #word: number;
  readonly #text: string;
  readonly #json: StateJson = {};
  /** What the probe has not yet been given. */
  #unseen: StateJson = {};
  #usesFfr = false;

  constructor(probe: Probe, random: Random, word: number, text: string, controls: StateJson) {
    this.#probe = probe;
    this.#random = random;
    this.#values = new Values(random);
    this.#steering = new Steering(random, this.#values, text);
    this.#word = word;
    this.#text = text;
    for (const [name, value] of Object.entries(controls)) this.#set(name, value);
  }

  /** Gives `undefined` if no values were found that keep the word's accesses and its branch near the data. */
  fill(): StateJson | undefined {
    this.#probe.reset();
    const first = this.#watch();
    // The text adds what an instruction fails to report, or does not reach before it faults.
    const named = [...this.#text.matchAll(/\b(pn?|[xwzvbhsdq])(\d+)\b/g)].map(
      ([, file, number]) => (file[0] === "p" ? "p" : "xw".includes(file) ? "x" : "z") + number,
    );
    const registers = [...new Set([...first.registers, ...named])].filter((name) => REGISTER.test(name));
    const runs = !first.fault || ADDRESS_FAULTS.includes(first.fault.kind);
    const types = runs ? this.#probe.typesOf(this.#word) : undefined;
    const governing = this.#drawPredicates(registers, first);
    // Which ZA vectors and which memory are used depends on X, P and the vectors of addresses, so those come first.
    const sighting = this.#steer(registers, governing, { formats: !types });
    if (!sighting) return undefined;
    const kinds = new Kinds(
      this.#random,
      this.#text,
      BigInt((this.#json.fpmr as string) ?? 0),
      types ?? sighting.formats,
    );
    const vectors = this.#drawVectors([...registers, ...sighting.registers], kinds);
    if (this.#random.oneIn(2)) this.#hardenSums(vectors, sighting);
    for (const [name, { lanes }] of vectors) this.#json[name] = hexBytes(lanes.bytes);
    if (sighting.accesses.length === 0) return this.#json;
    const memory = drawMemory({
      random: this.#random,
      values: this.#values,
      kind: kinds.ofMemory(),
      text: this.#text,
      json: this.#json,
      accesses: sighting.accesses,
      margin: governing ? 2 * this.#vectorBytes : 8,
      limit: this.#usesFfr ? this.#steering.data : undefined,
    });
    return memory && { ...this.#json, ...memory };
  }

  #set(name: string, value: StateJson[string]): void {
    this.#json[name] = value;
    this.#unseen[name] = value;
  }

  /**
   * Runs the word on the values drawn so far. A first-faulting load may stop at any page boundary, and on Linux must
   * stop only where a whole page is missing. So its memory lies within one page, and ends where the largest page does.
   */
  #watch(options: WatchOptions = {}): Sighting {
    const changes = this.#unseen;
    this.#unseen = {};
    const address = this.#steering.data - BigInt(SMALLEST_PAGE);
    const window = this.#text.includes(" [")
      ? { address, size: this.#usesFfr ? SMALLEST_PAGE : 2 * SMALLEST_PAGE }
      : undefined;
    return this.#probe.watch(this.#word, changes, { ...options, window, isConfined: this.#usesFfr });
  }

  /** Fills FFR and the P registers that the word uses. Gives the first P register, which is taken to govern it. */
  #drawPredicates(registers: readonly string[], first: Sighting): Uint8Array | undefined {
    const length = this.#vectorBytes / 8;
    this.#usesFfr = first.registers.has("ffr") || (/^ld[fn]f1/.test(this.#text) && first.fault?.kind === "memory");
    if (this.#usesFfr) this.#set("ffr", hexBytes(this.#values.firstFault(length)));
    const predicates = registers
      .filter((name) => name[0] === "p")
      .map((name) => {
        const isForFfr = this.#usesFfr && this.#text.startsWith("wrffr");
        const isCounter = this.#text.includes(`pn${name.slice(1)}`);
        const bytes = isForFfr ? this.#values.firstFault(length) : this.#values.predicate(length, isCounter);
        this.#set(name, hexBytes(bytes));
        return bytes;
      });
    return predicates[0];
  }

  #steer(registers: readonly string[], governing: Uint8Array | undefined, options: WatchOptions): Sighting | undefined {
    const steering = this.#steering;
    const names = registers.filter((name) => name[0] === "x");
    for (let tries = 0; tries < STEERING_TRIES; tries++) {
      for (const name of names) this.#set(name, hex(BigInt.asUintN(64, steering.general(name, tries))));
      for (const name of steering.vectors)
        this.#set(name, hexBytes(steering.vector(name, this.#vectorBytes, governing, tries)));
      const sighting = this.#watch(options);
      const { fault, target } = sighting;
      const lands = target === undefined || (isNearData(target) && target % 4n === 0n && target !== this.#pc);
      if (!ADDRESS_FAULTS.includes(fault?.kind ?? "") && lands) return sighting;
    }
    return undefined;
  }

  /** The vector length before the word runs. The probe's state cannot tell it, since the word may change the mode. */
  get #vectorBytes(): number {
    return this.#probe.state[this.#json.sm ? "svl" : "vl"] / 8;
  }

  get #pc(): bigint {
    return BigInt(this.#json.pc as string);
  }

  #drawVectors(names: readonly string[], kinds: Kinds): Map<string, Vector> {
    const vectors = new Map<string, Vector>();
    const isAdvancedSimd = /\bv\d/.test(this.#text);
    for (const name of names) {
      if (name[0] !== "z" || vectors.has(name) || this.#steering.vectors.includes(name)) continue;
      const kind = name === "zt0" ? 4 : kinds.of(name);
      const size = laneBytes(kind);
      const length = name === "zt0" ? ZT0_BYTES : name[1] === "a" ? this.#probe.state.svl / 8 : this.#vectorBytes;
      const bytes = this.#values.vector(kind, length, (isAdvancedSimd ? 16 : length) / size);
      vectors.set(name, { kind, lanes: new Lanes(bytes, size) });
    }
    return vectors;
  }

  /**
   * Makes sums hard to round. For each floating-point result it guesses which operand is the addend: the result's own
   * register, or another of its format. It runs the word with the addends at zero, and then gives them values that
   * cancel or tie with what came out.
   */
  #hardenSums(vectors: ReadonlyMap<string, Vector>, { read, written }: Sighting): void {
    const random = this.#random;
    const sources = [...read].filter((name) => /^z\d/.test(name));
    const sums = [...written].flatMap((result) => {
      const format = vectors.get(result)?.kind;
      if (typeof format !== "object") return [];
      const isOwn = read.has(result) && (written.size > 1 || random.oneIn(2));
      const name = isOwn ? result : random.pick(sources.filter((source) => vectors.get(source)?.kind === format));
      const addend = vectors.get(name)?.lanes;
      return addend ? [{ result, format, name, addend }] : [];
    });
    if (sums.length === 0) return;
    const addends = new Set(sums.map(({ name }) => name));
    for (const [name, { lanes }] of vectors) if (!addends.has(name)) this.#unseen[name] = hexBytes(lanes.bytes);
    if (this.#watch().fault) return;
    for (const { result, format, addend } of sums) {
      const rests = new Lanes(this.#probe.state.bytes(result), format.bytes);
      for (let lane = 0; lane < Math.min(rests.count, addend.count); lane++) {
        const hard = random.oneIn(3) ? undefined : drawHardAddend(random, format, rests.get(lane));
        if (hard !== undefined) addend.set(lane, hard);
      }
    }
  }
}
