import { State } from "@bfsim/state";
import { SPARE_CODE_ADDRESS } from "../addresses.js";
import type { Case } from "../case.js";
import { hexNumber } from "../hex.js";
import { slotOffset } from "./slots.js";

/** The largest page that Linux uses. */
const PAGE = 0x1_0000n;
/** Below this, a run's address means a slot. */
const LOWEST_ADDRESS = 0x2_0000n;
const [READ_WRITE, READ_WRITE_EXECUTE] = [3, 7];
const TRAPPING_FAULTS = ["undefined", "not-streaming", "illegal-in-streaming", "za-disabled", "breakpoint"];

/** Doublewords by address. */
type Image = Map<bigint, bigint>;

/** The data for one case of a self-checking program, laid out as driver.ts says. */
export function recordOf(testCase: Case, number: number): string {
  const { code, state, changes = {}, fault, text } = testCase;
  const before = State.fromJSON(state);
  const after = State.fromJSON(state).assign(changes);
  const branched = after.get("pc") !== before.get("pc");
  const obstacle = obstacleTo(testCase, before, branched);
  const start = before.get("pc") || SPARE_CODE_ADDRESS;
  const end = branched ? after.get("pc") : fault ? start : start + BigInt(4 * code.length);
  before.set("pc", start);
  after.set("pc", end);
  const title = `case ${number}${text ? ` (${text.replace(/[^ -~]|["\\]/g, " ")})` : ""}`;
  return [
    "1:",
    `  .quad 4f - 1b, ${before.vl / 8}, ${before.svl / 8}, ${hexNumber(start)}, ${hexNumber(end)}, 2f, ${obstacle ? "3f" : 0}`,
    ...(obstacle ? [] : [...memoryLines(code, before, after), ...registerLines(before, after), "  .quad 0"]),
    `2:.asciz "${title}"`,
    ...(obstacle ? [`3:.asciz "${obstacle}"`] : []),
    "  .balign 8\n4:\n",
  ].join("\n");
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

function run(name: string, address: bigint | number, before: readonly bigint[], after: readonly bigint[]): string {
  // A change of mode may change a vector's length.
  const length = Math.max(before.length, after.length);
  const [initial, expected] = [before, after].map((side) => Array.from({ length }, (_, index) => side[index] ?? 0n));
  const changed = initial.some((value, index) => value !== expected[index]);
  const heading = `  .quad ${initial.length}, ${hexNumber(address)}, ${changed ? 8 * initial.length : 0}`;
  const values = (doublewords: readonly bigint[]): string => doublewords.map(hexNumber).join(", ");
  return `${heading}, ${values(initial)} // ${name}${changed ? `\n  .quad ${values(expected)} // expected ${name}` : ""}`;
}

function doublewordsOf(state: State, name: string): bigint[] {
  if (name === "svcr") return [BigInt(Number(state.sm) + 2 * Number(state.za))];
  if (!/^(z|p\d)/.test(name)) return [state.get(name)];
  const bytes = state.bytes(name);
  const padded = new BigUint64Array(Math.ceil(bytes.length / 8));
  new Uint8Array(padded.buffer).set(bytes);
  return [...padded];
}

function registerLines(before: State, after: State): string[] {
  const names = new Set(["svcr", ...Object.keys(before.toJSON()), ...Object.keys(after.toJSON())]);
  return [...names]
    .filter((name) => !/^(s?vl|sm|za|mem.*)$/.test(name))
    .map((name) => run(name, slotOffset(name), doublewordsOf(before, name), doublewordsOf(after, name)));
}

function imageOf(code: readonly number[], start: bigint, { memory }: State): Image {
  const image: Image = new Map();
  const put = (address: bigint, bytes: Uint8Array): void => {
    for (const [index, byte] of bytes.entries()) {
      const at = address + BigInt(index);
      image.set(at & -8n, (image.get(at & -8n) ?? 0n) | (BigInt(byte) << (8n * (at & 7n))));
    }
  };
  // The zero word that ends the code must be mapped and executable too.
  put(start, new Uint8Array(Uint32Array.from([...code, 0]).buffer));
  for (const { address, size } of memory.regions) put(address, memory.read(address, size));
  return image;
}

/** The spans to map, and the runs of code and data. The code comes first. */
function memoryLines(code: readonly number[], before: State, after: State): string[] {
  const start = before.get("pc");
  const [initial, expected] = [before, after].map((state) => imageOf(code, start, state));
  const runs: bigint[][] = [];
  const pages = new Map<bigint, number>();
  for (const address of initial.keys()) {
    if (runs.at(-1)?.at(-1) === address - 8n) runs.at(-1)?.push(address);
    else runs.push([address]);
    if (!pages.has(address & -PAGE)) pages.set(address & -PAGE, runs.length === 1 ? READ_WRITE_EXECUTE : READ_WRITE);
  }
  const spans = [...pages].map(([page, protection]) => `${hexNumber(page)}, ${hexNumber(PAGE)}, ${protection}`);
  const values = (image: Image, addresses: bigint[]): bigint[] => addresses.map((address) => image.get(address) ?? 0n);
  return [
    `  .quad ${spans.join(", ")}, 0`,
    ...runs.map((at, index) => run(index === 0 ? "code" : "memory", at[0], values(initial, at), values(expected, at))),
  ];
}
