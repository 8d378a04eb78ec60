import { GCProfiler, getHeapStatistics } from "node:v8";
import { Machine } from "@bfsim/core";
import { compileProgram } from "../programs/compile.js";
import { runProgram } from "../programs/expected.js";
import { type Findings, figure, ratio, summary } from "./table.js";
import { bestInTurns, bestOf, timeOnQemu } from "./timing.js";

/** Each takes QEMU 11.1 some seconds. */
const REPEATS = {
  sve_elementwise: 8000,
  sve_gemm_bfmmla: 800,
  sme_gemm_bfmopa: 300,
  sme2_gemv_bfmla: 1600,
  sme2_columns_bfmlal: 16_000,
};
const GEMM = "sme_gemm_512";

/** Milliseconds for the repeats past the first. bfsim's include compiling the hot code on a new machine. */
function timeProgram(name: string, repeats: number): { ours: number | undefined; qemu: number | undefined } {
  const samplers = [1, repeats + 1].map((count) => {
    const executable = compileProgram(name, "executable", [`-DREPEAT=${count}`]);
    let expected: string | undefined;
    const onQemu = (): number => {
      const timed = timeOnQemu(executable, 512, 1);
      expected = timed?.output;
      return timed?.nanoseconds ?? Number.NaN;
    };
    const onBfsim = (): void => {
      const { output } = runProgram(executable, 512, name);
      if (output !== (expected ?? output)) throw new Error(`QEMU and bfsim disagree on ${name}`);
    };
    return [onQemu, () => bestOf(1, onBfsim)];
  });
  const [once, many] = bestInTurns(3, samplers) as number[][];
  const [qemu, ours] = many.map((time, side) => (time - once[side]) / 1e6 || undefined);
  return { ours, qemu };
}

export function benchPrograms(): Findings {
  const rows = Object.entries({ ...REPEATS, [GEMM]: 4 }).map(([name, repeats]) => {
    const { ours, qemu } = timeProgram(name, repeats);
    return { name, repeats, ours, qemu, gain: ratio(qemu, ours) };
  });
  const gains = rows.map(({ gain }) => gain);
  return {
    tables: [
      {
        title: "Whole programs at 512 bits, in milliseconds",
        header: ["Program", "Repeats", "bfsim", "QEMU", "QEMU ÷ bfsim"],
        rows: rows.map(({ name, repeats, ours, qemu, gain }) => [
          name,
          repeats.toLocaleString("en-US"),
          figure(ours),
          figure(qemu),
          figure(gain, "×"),
        ]),
      },
    ],
    bars: rows.map(({ name, gain }) => [name, gain]),
    targets: [
      {
        work: "Five programs: the least",
        bound: "at least",
        limit: 8,
        unit: "×",
        measured: summary(gains.slice(0, -1), Math.min),
      },
      { work: "512×512×512 BFMOPA product", bound: "at least", limit: 12, unit: "×", measured: gains.at(-1) },
    ],
  };
}

/** Runs the matrix product for some steps and then for ten times as many, watching the heap. */
export function benchScaling(): Findings {
  const run = new Machine().loadProgram(compileProgram(GEMM, "executable", ["-DREPEAT=100000"])).start();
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
  return {
    tables: [],
    targets: [
      { work: "Ten times the steps: time", bound: "at most", limit: 11, unit: "×", measured: long / short },
      { work: "The same: more resident memory", bound: "at most", limit: 1, unit: " MiB", measured: growth },
      {
        work: "The same: heap allocated a step",
        bound: "at most",
        limit: 0.01,
        unit: " bytes",
        measured: (kept + collected) / (10 * steps),
      },
    ],
  };
}
