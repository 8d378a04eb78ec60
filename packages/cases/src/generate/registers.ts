import type { LaneFormat, LaneValue, StateJson } from "@bfsim/state";
import { DATA_ADDRESS, isNearData } from "../addresses.js";
import { hexBytes, hexNumber } from "../hex.js";
import { drawHardAddend } from "./floats.js";
import type { Probe, Sighting } from "./probe.js";
import type { Random } from "./random.js";
import { type LaneKind, laneBytes, Values } from "./values.js";

const KINDS: Readonly<Record<LaneFormat, LaneKind>> = { bf16: "bf16", f32: "f32", fp8: 1, i16: 2 };
const SIZES: Readonly<Record<string, number>> = { b: 1, h: 2, s: 4, d: 8, q: 8 };
const REGISTER = /^(x([12]?\d|30)|z([12]?\d|3[01])|p(\d|1[0-5]))$/;
const STEERING_TRIES = 40;

/** Fills the registers and memory that one word uses, in a state that has its modes and controls. */
export class Filler {
  readonly #probe: Probe;
  readonly #random: Random;
  readonly #values: Values;
  readonly #word: number;
  readonly #text: string;
  readonly #json: StateJson;

  constructor(probe: Probe, random: Random, word: number, text: string, controls: StateJson) {
    this.#probe = probe;
    this.#random = random;
    this.#values = new Values(random);
    this.#word = word;
    this.#text = text;
    this.#json = { ...controls };
  }

  /** Gives `undefined` if no values were found that keep the word's accesses and its branch near the data. */
  fill(): StateJson | undefined {
    const first = this.#watch();
    // The text adds what an instruction fails to report, or does not reach before it faults.
    const named = [...this.#text.matchAll(/\b(pn?|[xwzvbhsdq])(\d+)\b/g)].map(
      ([, file, number]) => (file[0] === "p" ? "p" : "xw".includes(file) ? "x" : "z") + number,
    );
    const registers = [...new Set([...first.registers, ...named])].filter((name) => REGISTER.test(name));
    const vectorBytes = this.#vectorBytes;
    for (const name of registers.filter((name) => name[0] === "p")) {
      this.#json[name] = hexBytes(this.#values.predicate(vectorBytes / 8, this.#text.includes(`pn${name.slice(1)}`)));
    }
    // Which ZA vectors and which memory are used depends on X and P, so those come first.
    const sighting = this.#steer(registers.filter((name) => name[0] === "x"));
    if (!sighting) return undefined;
    const vectors = this.#drawVectors(
      [...registers.filter((name) => /^z\d/.test(name)), ...sighting.registers],
      sighting,
    );
    if (this.#random.oneIn(2)) this.#hardenSums(vectors, sighting);
    this.#assign(vectors);
    return this.#mapMemory(sighting) ? this.#json : undefined;
  }

  #watch(): Sighting {
    return this.#probe.watch(this.#word, this.#json);
  }

  #assign(vectors: ReadonlyMap<string, Uint8Array>): void {
    for (const [name, bytes] of vectors) this.#json[name] = hexBytes(bytes);
  }

  /** Tries any values first, and then ever more pointers and small indexes. */
  #steer(names: readonly string[]): Sighting | undefined {
    const random = this.#random;
    for (let tries = 0; tries < STEERING_TRIES; tries++) {
      for (const name of names) {
        const any = this.#values.general();
        const pointer = DATA_ADDRESS + BigInt(random.within(512) & random.pick([-1, -4, -16]));
        const index = BigInt(random.within(64));
        const narrowIndex = (any << 32n) | BigInt.asUintN(32, index);
        const value = tries === 0 ? any : random.pick([pointer, pointer, pointer, index, index, narrowIndex, any]);
        this.#json[name] = hexNumber(BigInt.asUintN(64, value));
      }
      const sighting = this.#watch();
      const { fault, target } = sighting;
      const lands = target === undefined || (isNearData(target) && target % 4n === 0n && target !== this.#pc);
      if (fault?.kind !== "memory" && lands) return sighting;
    }
    return undefined;
  }

  /** At the start. The probe's own mode is whatever the word left. */
  get #vectorBytes(): number {
    return this.#probe.state[this.#json.sm ? "svl" : "vl"] / 8;
  }

  get #pc(): bigint {
    return BigInt(this.#json.pc as string);
  }

  #drawVectors(names: readonly string[], { formats }: Sighting): Map<string, Uint8Array> {
    const vectors = new Map<string, Uint8Array>();
    for (const name of names) {
      if (name[0] !== "z" || vectors.has(name)) continue;
      const format = formats.get(name);
      const length = name[1] === "a" ? this.#probe.state.svl / 8 : this.#vectorBytes;
      vectors.set(name, this.#values.vector(format ? KINDS[format] : this.#guessKind(name), length));
    }
    return vectors;
  }

  /** For a register that no lane event names, goes by its size in the text and by Arm's naming of mnemonics. */
  #guessKind(name: string): LaneKind {
    const number = name.slice(1).replace(/^a.*/, "a\\w*");
    const own = new RegExp(`\\b[zv]${number}\\.\\d*([bhsdq])|\\b([bhsdq])${number}\\b`).exec(this.#text);
    const letter = own?.[1] ?? own?.[2] ?? /\.\d*([bhsdq])\b/.exec(this.#text)?.[1] ?? "";
    const size = SIZES[letter] ?? this.#random.pick([1, 2, 4, 8]);
    if (!/^b?f/.test(this.#text)) return size;
    return size === 2 ? "bf16" : size === 4 ? "f32" : size;
  }

  /** Where a result has an operand of its own format, makes that cancel or tie with the rest of the result. */
  #hardenSums(vectors: ReadonlyMap<string, Uint8Array>, { lanes }: Sighting): void {
    const put = ({ register, lane, format }: LaneValue, bits: number): void => {
      const size = laneBytes(KINDS[format]);
      for (let byte = 0; byte < size; byte++) vectors.get(register)?.set([bits >>> (8 * byte)], lane * size + byte);
    };
    const addends = lanes.map(({ derivation, result }) => {
      if (!derivation || !("operands" in derivation) || this.#random.oneIn(3)) return undefined;
      return derivation.operands.find((value): value is LaneValue => "lane" in value && value.format === result.format);
    });
    if (!addends.some(Boolean)) return;
    for (const addend of addends) if (addend) put(addend, 0);
    this.#assign(vectors);
    for (const [index, { result }] of this.#watch().lanes.entries()) {
      const addend = addends[index];
      if (addend?.format !== "bf16" && addend?.format !== "f32") continue;
      // Zero is a product's answer to a zero factor, and says nothing.
      const rest = result.bits << (addend.format === "bf16" ? 17 : 1) === 0 ? this.#random.bits(31) : result.bits;
      put(addend, drawHardAddend(this.#random, addend.format, rest));
    }
  }

  /** Maps just the bytes that are accessed, or some more around them. Fails if they meet the code. */
  #mapMemory({ accesses, registers }: Sighting): boolean {
    if (accesses.length === 0) return true;
    const predicated = [...registers].some((name) => name[0] === "p");
    const margin = BigInt(this.#random.pick([0, predicated ? 2 * this.#vectorBytes : 8]));
    const start = BigInt(Math.min(...accesses.map(({ address }) => Number(address))));
    const size = Math.max(...accesses.map(({ address, size }) => Number(address - start) + size));
    if (start - margin < this.#pc + 16n && this.#pc - 8n < start + BigInt(size) + margin) return false;
    this.#json[`mem[${hexNumber(start - margin)}]`] = hexBytes(this.#random.bytes(size + 2 * Number(margin)));
    return true;
  }
}
