#!/usr/bin/env node
// Checks scalar add, sub, mul and narrow on all 2³² inputs under six FPCR values. This file is its own worker too.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parentPort, Worker } from "node:worker_threads";
import { SingleBar } from "cli-progress";
import { type Block, computeCrc, describeBlock, parseBlocks, sampleBlocks } from "./exhaustive/blocks.js";
import { checkCommand, integerFrom } from "./options.js";

/** Returns a line for each block that does not match. */
async function checkOnAllCores(blocks: readonly Block[]): Promise<string[]> {
  const format = "{bar} {percentage}% | {value}/{total} blocks | {duration_formatted}, {eta_formatted} left";
  const bar = new SingleBar({ format, etaBuffer: 256, noTTYOutput: true, notTTYSchedule: 30_000 });
  const mismatches: string[] = [];
  const queue = blocks.values();
  const drain = async (): Promise<void> => {
    const worker = new Worker(new URL(import.meta.url));
    for (const block of queue) {
      worker.postMessage(block);
      const [crc] = (await once(worker, "message")) as [number];
      if (crc !== block.crc) {
        mismatches.push(`${describeBlock(block)}: CRC-32 is ${crc.toString(16)}, not ${block.crc.toString(16)}`);
      }
      bar.increment();
    }
    await worker.terminate();
  };
  bar.start(blocks.length, 0);
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), blocks.length) }, drain));
  bar.stop();
  return mismatches;
}

async function main(): Promise<void> {
  const { sample, seed } = checkCommand("bfsim-exhaustive")
    .description("Compare add, sub, mul and narrow with checksums of QEMU's results, in blocks of 2^24 inputs")
    .option("--sample <count>", "check only this many blocks, spread over all rows", integerFrom(1))
    .option("--seed <seed>", "which blocks --sample picks", integerFrom(0), 1)
    .parse()
    .opts<{ sample?: number; seed: number }>();
  const all = parseBlocks(readFileSync(new URL("../data/exhaustive.tsv", import.meta.url), "utf8"));
  const blocks = sample === undefined ? all : sampleBlocks(all, sample, seed);
  const start = performance.now();
  const mismatches = await checkOnAllCores(blocks);
  const seconds = Math.round((performance.now() - start) / 1000);
  for (const mismatch of mismatches) console.log(mismatch);
  console.log(`${blocks.length - mismatches.length} of ${blocks.length} blocks match (${seconds} s)`);
  if (mismatches.length > 0) process.exitCode = 1;
}

if (parentPort) parentPort.on("message", (block: Block) => parentPort?.postMessage(computeCrc(block)));
else await main();
