import { type Changes, State, type StateJson } from "@bfsim/state";
import { SPARE_CODE_ADDRESS } from "../addresses.js";
import type { Case } from "../case.js";
import { slotOffset } from "./slots.js";

/** The largest page that Linux uses. */
export const LARGEST_PAGE = 0x1_0000n;
/** The program takes any lower address in a run for the offset of a register's slot. */
const LOWEST_ADDRESS = 0x2_0000n;
const [READ_WRITE, READ_WRITE_EXECUTE] = [3, 7];
const TRAPPING_FAULTS = [
  "undefined",
  "not-streaming",
  "illegal-in-streaming",
  "za-disabled",
  "alignment",
  "breakpoint",
];

/** Doublewords that the program writes before a case and compares after it. */
export interface Run {
  readonly name: string;
  readonly address: bigint;
  readonly initial: BigUint64Array;
  /** Absent where they stay as they are. */
  readonly expected: BigUint64Array | undefined;
}

/** What a self-checking program holds of one case. driver.ts says how it is laid out. */
export interface CaseRecord {
  /** VL and SVL in bytes, where the code starts, and where the PC should end. */
  readonly heading: readonly bigint[];
  readonly title: string;
  /** Why it cannot be run. */
  readonly obstacle: string | undefined;
  /** The protection of each page to map. */
  readonly pages: ReadonlyMap<bigint, number>;
  /** The code comes first. */
  readonly runs: readonly Run[];
}

/** Makes the records of any number of cases, with two states for each pair of lengths. */
export class Recorder {
  readonly #states = new Map<string, readonly State[]>();

  recordOf(testCase: Case, number: number): CaseRecord {
    const { code, state, changes = {}, fault, text } = testCase;
    const [before, after] = this.#statesFor(state);
    before.reset();
    const blank = before.snapshot({ memory: false });
    before.assign(state);
    after.restore(before.snapshot());
    after.assign(changes);
    const branched = after.get("pc") !== before.get("pc");
    const obstacle = obstacleTo(testCase, before, branched);
    const start = before.get("pc") || SPARE_CODE_ADDRESS;
    const end = branched ? after.get("pc") : fault ? start : start + BigInt(4 * code.length);
    before.set("pc", start);
    after.set("pc", end);
    const heading = [BigInt(before.vl / 8), BigInt(before.svl / 8), start, end];
    const title = `case ${number}${text ? ` (${text.replace(/[^ -~]|["\\]/g, " ")})` : ""}`;
    if (obstacle) return { heading, title, obstacle, pages: new Map(), runs: [] };
    const memory = memoryRuns(code, before, after);
    const used = { ...before.changesSince(blank), ...after.changesSince(blank) };
    return {
      heading,
      title,
      obstacle,
      pages: pagesOf(memory),
      runs: [...memory, ...registerRuns(used, before, after)],
    };
  }

  #statesFor(json: StateJson): readonly State[] {
    const lengths = State.lengthsOf(json);
    const key = `${lengths.vl} ${lengths.svl}`;
    const states = this.#states.get(key) ?? [new State(lengths), new State(lengths)];
    this.#states.set(key, states);
    return states;
  }
}

function obstacleTo({ code, changes, fault }: Case, before: State, branched: boolean): string | undefined {
  if (!changes && !fault) return "it expects nothing";
  if (code.length === 0) return "it has no code";
  if (fault && !TRAPPING_FAULTS.includes(fault)) return `a program cannot check a fault of kind ${fault}`;
  if (fault && code.length > 1) return "it does not say which of its words faults";
  const pc = before.get("pc");
  const start = pc || SPARE_CODE_ADDRESS;
  const end = start + BigInt(4 * code.length + 4);
  if (before.memory.regions.some(({ address, size }) => address < end && start < address + BigInt(size))) {
    return "its memory lies where its code does";
  }
  const addresses = [...before.memory.regions.map(({ address }) => address), ...(pc || branched ? [pc] : [])];
  const mappable = addresses.every((address) => address >= LOWEST_ADDRESS && address < 2n ** 47n);
  return mappable ? undefined : "Linux maps nothing at its addresses";
}

function runOf(name: string, address: bigint, before: Uint8Array, after: Uint8Array): Run {
  // A change of mode may change a vector's length.
  const length = Math.ceil(Math.max(before.length, after.length) / 8);
  const [initial, expected] = [before, after].map((bytes) => {
    const padded = new Uint8Array(8 * length);
    padded.set(bytes);
    return new BigUint64Array(padded.buffer);
  });
  const isChanged = initial.some((value, index) => value !== expected[index]);
  return { name, address, initial, expected: isChanged ? expected : undefined };
}

function bytesOf(state: State, name: string): Uint8Array {
  if (name === "svcr") return Uint8Array.of(Number(state.sm) + 2 * Number(state.za));
  return /^(z|p\d|ffr)/.test(name) ? state.bytes(name) : new Uint8Array(BigUint64Array.of(state.get(name)).buffer);
}

function registerRuns(used: Changes, before: State, after: State): Run[] {
  return ["svcr", ...Object.keys(used)]
    .filter((name) => name !== "sm" && name !== "za")
    .map((name) => runOf(name, BigInt(slotOffset(name)), bytesOf(before, name), bytesOf(after, name)));
}

/** The code and then the data, in whole doublewords. Pieces that share a doubleword share a run. */
function memoryRuns(code: readonly number[], before: State, after: State): Run[] {
  // The zero word that ends the code must be mapped and executable too.
  const words = new Uint8Array(Uint32Array.from([...code, 0]).buffer);
  const codePiece = { address: before.get("pc"), sides: [words, words] };
  const dataPieces = before.memory.regions.map(({ address, size }) => ({
    address,
    sides: [before, after].map(({ memory }) => memory.read(address, size)),
  }));
  const groups: { start: bigint; end: bigint; pieces: (typeof dataPieces)[number][] }[] = [];
  for (const piece of [codePiece, ...dataPieces].sort((a, b) => Number(a.address - b.address))) {
    const [start, end] = [piece.address & -8n, piece.address + BigInt(piece.sides[0].length)];
    const last = groups.at(-1);
    if (last && start < last.end) groups[groups.length - 1] = { ...last, end, pieces: [...last.pieces, piece] };
    else groups.push({ start, end, pieces: [piece] });
  }
  const runs = groups.map(({ start, end, pieces }) => {
    const [initial, expected] = [0, 1].map((side) => {
      const bytes = new Uint8Array(Number(end - start));
      for (const { address, sides } of pieces) bytes.set(sides[side], Number(address - start));
      return bytes;
    });
    return runOf(pieces.includes(codePiece) ? "code" : "memory", start, initial, expected);
  });
  return runs.sort((a, b) => Number(b.name === "code") - Number(a.name === "code"));
}

function pagesOf(runs: readonly Run[]): Map<bigint, number> {
  const pages = new Map<bigint, number>();
  for (const { name, address, initial } of runs) {
    for (let page = address & -LARGEST_PAGE; page < address + BigInt(initial.byteLength); page += LARGEST_PAGE) {
      if (!pages.has(page)) pages.set(page, name === "code" ? READ_WRITE_EXECUTE : READ_WRITE);
    }
  }
  return pages;
}
