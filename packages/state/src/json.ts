import { InputError } from "./errors.js";
import { Slot } from "./layout.js";
import { findVectors, SCALAR_SLOTS } from "./names.js";
import type { State } from "./state.js";
import { readBoolean, readHexBytes, readInteger, readLane, shown } from "./values.js";

/** The JSON form of a state, which docs/formats.md describes. */
export type StateJson = Record<string, string | number | boolean | readonly (string | number)[]>;

const LENGTHS = [128, 256, 512, 1024, 2048];

export function readLength(name: string, value: unknown = 512): number {
  const length = typeof value === "string" ? Number(value) : value;
  if (LENGTHS.includes(length as number)) return length as number;
  throw new InputError(`${name}: ${shown(value)} is no vector length; choose from ${LENGTHS.join(", ")} bits`);
}

/** The entries of a JSON state by their lower-case names. */
export function readEntries(json: unknown): Map<string, unknown> {
  if (typeof json !== "object" || json === null || Array.isArray(json)) {
    throw new InputError(`a state is a JSON object of registers, not ${shown(json)}`);
  }
  const entries = new Map<string, unknown>();
  const registers = new Set<string>();
  for (const key of Object.keys(json)) {
    const name = key.trim().toLowerCase();
    const value = (json as Record<string, unknown>)[key];
    if (value === undefined) continue;
    // `w1` is `x1`, and `z1.h` is `z1`. A tile's row may refine its tile.
    const register = name[0] === "w" ? `x${name.slice(1)}` : /^za\d/.test(name) ? name : name.split(".")[0];
    if (registers.has(register)) throw new InputError(`${register} is given twice`);
    registers.add(register);
    entries.set(name, value);
  }
  return entries;
}

/** Sets registers as given: `sm` and `za` clear nothing. */
export function assignEntries(state: State, entries: ReadonlyMap<string, unknown>): void {
  // The mode decides how long the vectors are, so it goes first.
  if (entries.has("sm")) assignMode(state, "sm", readBoolean("sm", entries.get("sm")));
  for (const [name, value] of entries) {
    if (name === "sm") continue;
    if (name === "za") assignMode(state, "za", readBoolean(name, value));
    else if (name === "vl" || name === "svl") {
      if (readLength(name, value) === state[name]) continue;
      throw new InputError(`${name}: this state has ${state[name]} bits, and a length cannot change; make a new state`);
    } else if (SCALAR_SLOTS.has(name) || /^[xw]\d+$/.test(name)) state.set(name, value as string);
    else if (name.startsWith("mem[") && name.endsWith("]")) assignMemory(state, name, value);
    else assignVectors(state, name, value);
  }
}

function assignMode(state: State, name: "sm" | "za", on: boolean): void {
  const { cpu } = state;
  if (on) state.requireSme(name);
  const bit = name === "sm" ? 1 : 2;
  const svcr = cpu.slot(Slot.svcr);
  cpu.words[svcr] = on ? cpu.words[svcr] | bit : cpu.words[svcr] & ~bit;
  const { layout, base, vectorBytes, bytes } = cpu;
  if (name === "za" || vectorBytes === layout.zStride) return;
  // Nothing may remain past the end of registers that have become shorter.
  for (let at = base + layout.z; at < cpu.za; at += layout.zStride)
    bytes.fill(0, at + vectorBytes, at + layout.zStride);
  for (let at = base + layout.p; at < base + layout.z; at += layout.pStride) {
    bytes.fill(0, at + vectorBytes / 8, at + layout.pStride);
  }
}

function assignMemory({ memory }: State, name: string, value: unknown): void {
  const address = readInteger(name, name.slice(4, -1), 64);
  const contents = readHexBytes(name, value);
  const region = memory.regionAt(address);
  if (region?.address === address && region.size === contents.length) memory.write(address, contents);
  else memory.map({ address, contents });
}

function assignVectors(state: State, name: string, value: unknown): void {
  if (!name.includes(".")) {
    // An unknown name is the likelier mistake, so it is looked up before its value is judged.
    findVectors(state.cpu, name);
    state.setBytes(name, readHexBytes(name, value));
    return;
  }
  const { file, size = "b" } = findVectors(state.cpu, name);
  const items = typeof value === "string" ? value.split(",") : Array.isArray(value) ? value : [value];
  const lanes = items.map((item, lane) => {
    const place = `${name} lane ${lane}`;
    return file === "p" ? Number(readBoolean(place, item)) : readLane(place, item, size);
  });
  state.setBits(name, lanes);
}
