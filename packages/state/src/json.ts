import type { Cpu } from "./cpu.js";
import { InputError } from "./errors.js";
import { LANE_TYPES } from "./lane-types.js";
import { FFR, Slot } from "./layout.js";
import type { Memory } from "./memory.js";
import { findLanes, findVectors, SCALAR_SLOTS } from "./names.js";
import { readBoolean, readHexBytes, readInteger, readLane, shown } from "./values.js";

/** The JSON form of a state, which docs/formats.md describes. */
export type StateJson = Record<string, string | number | boolean | readonly (string | number)[]>;

const LENGTHS = [128, 256, 512, 1024, 2048];

export function readLength(name: string, value: unknown = 512): number {
  const length = typeof value === "string" ? Number(value) : value;
  if (LENGTHS.includes(length as number)) return length as number;
  throw new InputError(`${name}: ${shown(value)} is no vector length; choose from ${LENGTHS.join(", ")} bits`);
}

/** What a key of the JSON form stands for. */
interface Key {
  /** Trimmed, and in lower case. */
  readonly name: string;
  /** The same for `w1` and `x1`, and for `z1.h` and `z1`. A tile's row may refine its tile, so those differ. */
  readonly register: string;
  readonly kind: "length" | "mode" | "scalar" | "memory" | "bytes" | "lanes";
}

/** A stream of cases uses the same few keys over and over, and addresses without end. */
const knownKeys = new Map<string, Key>();
const REMEMBERED_KEYS = 4096;

function readKey(written: string): Key {
  const known = knownKeys.get(written);
  if (known) return known;
  const name = written.trim().toLowerCase();
  const register = name[0] === "w" ? `x${name.slice(1)}` : /^za\d/.test(name) ? bySize(name) : name.split(".")[0];
  const key = { name, register, kind: kindOf(name) };
  if (knownKeys.size >= REMEMBERED_KEYS) knownKeys.clear();
  knownKeys.set(written, key);
  return key;
}

/** `za1.i32[2]` is `za1.s[2]`. */
function bySize(tile: string): string {
  return tile.replace(/(?<=\.)\w+/, (suffix) => LANE_TYPES.get(suffix)?.size ?? suffix);
}

function kindOf(name: string): Key["kind"] {
  if (name === "vl" || name === "svl") return "length";
  if (name === "sm" || name === "za") return "mode";
  if (SCALAR_SLOTS.has(name) || /^[xw]\d+$/.test(name)) return "scalar";
  if (name.startsWith("mem[") && name.endsWith("]")) return "memory";
  return name.includes(".") ? "lanes" : "bytes";
}

function keysOf(json: StateJson): string[] {
  if (typeof json === "object" && json !== null && !Array.isArray(json)) return Object.keys(json);
  throw new InputError(`a state is a JSON object of registers, not ${shown(json)}`);
}

export function readLengths(json: StateJson): { vl: number; svl: number } {
  const lengths = { vl: 512, svl: 512 };
  for (const written of keysOf(json)) {
    const { name } = readKey(written);
    if (name === "vl" || name === "svl") lengths[name] = readLength(name, json[written]);
  }
  return lengths;
}

export interface Entry {
  readonly key: Key;
  readonly value: unknown;
}

/** The entries of a JSON state. PSTATE.SM decides how long the vectors are, so it comes first. */
export function readEntries(json: StateJson): Entry[] {
  const entries: Entry[] = [];
  const registers = new Set<string>();
  const keys = keysOf(json);
  // Each state has a shape of its own, so looking its values up by key would miss every inline cache.
  const values = Object.values(json);
  for (let index = 0; index < keys.length; index++) {
    const entry = { key: readKey(keys[index]), value: values[index] };
    const { register } = entry.key;
    if (entry.value === undefined) continue;
    if (registers.has(register)) throw new InputError(`${register} is given twice`);
    registers.add(register);
    if (register === "sm") entries.unshift(entry);
    else entries.push(entry);
  }
  return entries;
}

/** What assigning needs of a state. */
interface Assignable {
  readonly cpu: Cpu;
  readonly memory: Memory;
  readonly vl: number;
  readonly svl: number;
  readonly sm: boolean;
  readonly za: boolean;
  set(name: string, value: string): void;
  setBytes(name: string, contents: Uint8Array): void;
  setBits(name: string, lanes: readonly (number | bigint)[]): void;
  requireSme(name: string): void;
}

/** Sets a register as given: `sm` and `za` clear nothing. */
export function assignEntry(state: Assignable, { key: { name, kind }, value }: Entry): void {
  if (kind === "scalar") state.set(name, value as string);
  else if (kind === "bytes") assignBytes(state, name, value);
  else if (kind === "lanes") assignLanes(state, name, value);
  else if (kind === "memory") assignMemory(state, name, value);
  else if (kind === "mode") assignMode(state, name as "sm" | "za", readBoolean(name, value));
  else {
    const length = name === "vl" ? state.vl : state.svl;
    if (readLength(name, value) === length) return;
    throw new InputError(`${name}: this state has ${length} bits, and a length cannot change; make a new state`);
  }
}

function assignMode(state: Assignable, name: "sm" | "za", on: boolean): void {
  const { cpu } = state;
  if (on === state[name]) return;
  if (on) state.requireSme(name);
  const bit = name === "sm" ? 1 : 2;
  const svcr = cpu.backing.slot(Slot.svcr);
  cpu.words[svcr] ^= bit;
  cpu.backing.isZaUsed ||= cpu.zaEnabled;
  const { vectorBytes, bytes } = cpu;
  const { layout, base } = cpu.backing;
  if (name === "za" || vectorBytes === layout.zStride) return;
  // Nothing may remain past the end of registers that have become shorter.
  const clear = (from: number, to: number, stride: number, kept: number): void => {
    for (let at = from; at < to; at += stride) bytes.fill(0, at + kept, at + stride);
  };
  clear(base + layout.z, cpu.za, layout.zStride, vectorBytes);
  clear(base + layout.p, base + layout.p + (FFR + 1) * layout.pStride, layout.pStride, vectorBytes / 8);
}

function assignMemory({ memory }: Assignable, name: string, value: unknown): void {
  const address = readInteger(name, name.slice(4, -1), 64);
  const contents = readHexBytes(name, value);
  const region = memory.regionAt(address);
  if (region?.address === address && region.size === contents.length) memory.write(address, contents);
  else memory.map({ address, contents });
}

function assignBytes(state: Assignable, name: string, value: unknown): void {
  let contents: Uint8Array;
  try {
    contents = readHexBytes(name, value);
  } catch (error) {
    // An unknown name is the likelier mistake, and is reported first.
    findVectors(state.cpu, name);
    throw error;
  }
  state.setBytes(name, contents);
}

function assignLanes(state: Assignable, name: string, value: unknown): void {
  const { file, type } = findLanes(state.cpu, name);
  const items = typeof value === "string" ? value.split(",") : Array.isArray(value) ? value : [value];
  const lanes = items.map((item, lane) => {
    const place = `${name} lane ${lane}`;
    return file === "p" ? Number(readBoolean(place, item)) : readLane(place, item, type);
  });
  state.setBits(name, lanes);
}
