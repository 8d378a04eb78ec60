import type { MemoryEvent, StateJson } from "@bfsim/state";
import { hex, hexBytes } from "@bfsim/state/internal";
import type { Random } from "./random.js";
import { type LaneKind, Lanes, laneBytes, type Values } from "./values.js";

const MOST_BYTES = 0x1_0000;
/** Up to this size, memory is an operand, as that of an atomic is, and seeks corners. */
const OPERAND_BYTES = 16;

export interface MemoryNeed {
  readonly random: Random;
  readonly values: Values;
  readonly kind: LaneKind;
  readonly text: string;
  /** The rest of the state. */
  readonly json: StateJson;
  readonly accesses: readonly MemoryEvent[];
  /** How much more may be mapped on each side. */
  readonly margin: number;
  /** Nothing may be mapped from here on. */
  readonly limit: bigint | undefined;
}

/** Just the bytes that are accessed, or some more around them. Gives nothing if they meet the code or lie far apart. */
export function drawMemory(need: MemoryNeed): StateJson | undefined {
  const { random, json, accesses, limit } = need;
  const margin = random.pick([0, need.margin]);
  const first = accesses.reduce((least, { address }) => Math.min(least, Number(address)), Number.POSITIVE_INFINITY);
  const last = accesses.reduce((most, { address, size }) => Math.max(most, Number(address) + size), 0);
  const [start, end] = [first - margin, Math.min(last + margin, Number(limit ?? Number.POSITIVE_INFINITY))];
  const pc = Number(json.pc);
  if (end - start > MOST_BYTES || end < last || (start < pc + 16 && pc - 8 < end)) return undefined;
  const contents = random.bytes(end - start);
  const isOperand = last - first <= OPERAND_BYTES && accesses.some(({ access }) => access === "read");
  if (isOperand) contents.set(drawOperand(need, last - first).subarray(0, last - first), margin);
  return { [`mem[${hex(start)}]`]: hexBytes(contents) };
}

/** For a compare-and-swap it is often what the first one or two registers hold, so that it succeeds. */
function drawOperand({ random, values, kind, text, json }: MemoryNeed, size: number): Uint8Array {
  const [, file, number] = /^\w+ ([wx])(\d+|zr)/.exec(text) ?? [];
  const registerBytes = file === "w" ? 4 : 8;
  if (!file) return values.vector(kind, Math.max(size, laneBytes(kind)));
  if (!text.startsWith("cas") || random.oneIn(2))
    return values.vector(Math.min(2 ** Math.floor(Math.log2(size)), registerBytes), OPERAND_BYTES);
  const lanes = new Lanes(new Uint8Array(OPERAND_BYTES), registerBytes);
  for (const lane of [0, 1]) lanes.set(lane, BigInt((json[`x${Number(number) + lane}`] as string) ?? 0));
  return lanes.bytes;
}
