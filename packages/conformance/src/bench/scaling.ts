import { GCProfiler, getHeapStatistics } from "node:v8";
import { Machine } from "@bfsim/core";
import { compileProgram } from "../programs/compile.js";
import { type Findings, withTable } from "./table.js";
import { bestOf } from "./timing.js";

/** Runs the matrix product for some steps and then for ten times as many, watching the heap. */
export function benchScaling(): Findings {
  const run = new Machine().loadProgram(compileProgram("sme_gemm_512", "executable", ["-DREPEAT=100000"])).start();
  const steps = 2_000_000;
  for (let slice = 0; slice < 10; slice++) run.advance(steps);
  const short = bestOf(3, () => run.advance(steps));
  const profiler = new GCProfiler();
  const residentBefore = process.memoryUsage.rss();
  profiler.start();
  const heapBefore = getHeapStatistics().used_heap_size;
  const long = bestOf(1, () => run.advance(10 * steps));
  const kept = getHeapStatistics().used_heap_size - heapBefore;
  const collected = profiler
    .stop()
    .statistics.reduce(
      (sum, gc) => sum + gc.beforeGC.heapStatistics.usedHeapSize - gc.afterGC.heapStatistics.usedHeapSize,
      0,
    );
  const growth = Math.max(0, process.memoryUsage.rss() - residentBefore) / 2 ** 20;
  return withTable("A long run", [
    { work: "Ten times the steps: time", bound: "at most", limit: 11, unit: "×", measured: long / short },
    { work: "The same: more resident memory", bound: "at most", limit: 1, unit: " MiB", measured: growth },
    {
      work: "The same: heap allocated a step",
      bound: "at most",
      limit: 0.01,
      unit: " bytes",
      measured: (kept + collected) / (10 * steps),
    },
  ]);
}
