import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { add, type Environment, mul, sub } from "@bfsim/bfloat16";
import { fromFpcr, narrow } from "@bfsim/bfloat16/arm";
import { hex } from "@bfsim/state/internal";

/** The 2²⁴ inputs of an operation whose top byte is `index`, and the CRC-32 that their results should have. */
export interface Block {
  readonly operation: string;
  readonly fpcr: number;
  readonly index: number;
  readonly crc: number;
}

type RowFiller = (results: DataView, high: number, env: Environment) => void;

// A loop each, so that every call site sees one function and the engine can inline it.
const FILLERS: Readonly<Record<string, RowFiller>> = {
  add(results, high, env): void {
    for (let low = 0; low < 0x10000; low++) results.setUint16(2 * low, add(high, low, env), true);
  },
  sub(results, high, env): void {
    for (let low = 0; low < 0x10000; low++) results.setUint16(2 * low, sub(high, low, env), true);
  },
  mul(results, high, env): void {
    for (let low = 0; low < 0x10000; low++) results.setUint16(2 * low, mul(high, low, env), true);
  },
  narrow(results, high, env): void {
    for (let low = 0; low < 0x10000; low++) results.setUint16(2 * low, narrow((high << 16) | low, env), true);
  },
};

/** Reads the text of exhaustive.tsv. */
export function parseBlocks(table: string): Block[] {
  const [, ...rows] = table.trimEnd().split("\n");
  return rows.flatMap((row, number) => {
    const [operation, fpcr, crcs = ""] = row.split("\t");
    if (!Object.hasOwn(FILLERS, operation) || !/^[\da-f]{8}( [\da-f]{8}){255}$/.test(crcs)) {
      throw new Error(`exhaustive.tsv:${number + 2}: expected a known operation, an FPCR value and 256 CRC-32s`);
    }
    return crcs.split(" ").map((crc, index) => ({ operation, fpcr: Number(fpcr), index, crc: Number(`0x${crc}`) }));
  });
}

/** Picks blocks by a hash of the seed, going round the rows so that 24 blocks cover every row. */
export function sampleBlocks(blocks: readonly Block[], count: number, seed: number): Block[] {
  const key = (block: Block): number =>
    createHash("sha256")
      .update(`${seed} ${describeBlock(block)}`)
      .digest()
      .readUInt32LE();
  const turns = new Map<string, number>();
  return blocks
    .map((block) => ({ block, key: key(block) }))
    .sort((a, b) => a.key - b.key)
    .map(({ block }) => {
      const row = `${block.operation} ${block.fpcr}`;
      const turn = turns.get(row) ?? 0;
      turns.set(row, turn + 1);
      return { block, turn };
    })
    .sort((a, b) => a.turn - b.turn)
    .slice(0, count)
    .map(({ block }) => block);
}

export function computeCrc({ operation, fpcr, index }: Block): number {
  const results = new Uint8Array(2 * 0x10000);
  const view = new DataView(results.buffer);
  const env = fromFpcr(fpcr);
  let crc = 0;
  for (let high = index << 8; high < (index + 1) << 8; high++) {
    FILLERS[operation](view, high, env);
    crc = crc32(results, crc);
  }
  return crc;
}

export function describeBlock({ operation, fpcr, index }: Block): string {
  const top = index.toString(16).padStart(2, "0");
  return `${operation} with FPCR ${hex(fpcr)} on inputs 0x${top}000000 to 0x${top}ffffff`;
}
