import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@bfsim/state";
import { scratchFolder } from "../scratch.js";
import { runTool } from "../tool.js";

/** The least time of several runs in nanoseconds, since whatever else the machine does only ever adds to it. */
export function bestOf(runs: number, work: () => void): number {
  let best = Number.POSITIVE_INFINITY;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best * 1e6;
}

/** Each side's sample of one instruction lasts about this long. */
export const SAMPLE_NANOSECONDS = 8e7;

/** Takes one measurement, in nanoseconds. */
export type Sampler = () => number;

type Samplers = readonly (readonly (Sampler | undefined)[])[];

/**
 * Each sampler's measurements, taken in turns. A shared machine is slow for seconds at a time, and a ratio is fair only
 * if both its sides have seen the same spells, in samples of about the same length. An absent sampler gives none.
 */
export function inTurns(rounds: number, rows: Samplers): number[][][] {
  const samples = rows.map((row) => row.map((): number[] => []));
  for (let round = 0; round < rounds; round++) {
    for (const [r, row] of rows.entries()) {
      for (const [c, sampler] of row.entries()) if (sampler) samples[r][c].push(sampler());
    }
  }
  return samples;
}

/** The least of each sampler's measurements, taken in turns. */
export function bestInTurns(rounds: number, rows: Samplers): (number | undefined)[][] {
  return inTurns(rounds, rows).map((row) =>
    row.map((samples) => (samples.length > 0 ? Math.min(...samples) : undefined)),
  );
}

export interface Timed {
  readonly nanoseconds: number;
  readonly output: string;
}

/** Times an executable under `$QEMU`. Gives nothing where that is not set, or lacks one of its instructions. */
export function timeOnQemu(executable: Uint8Array, bits: number, runs: number): Timed | undefined {
  const qemu = process.env.QEMU;
  if (!qemu) return undefined;
  const file = join(scratchFolder, "guest");
  writeFileSync(file, executable, { mode: 0o755 });
  const cpu = `max,sve-default-vector-length=${bits / 8},sme-default-vector-length=${bits / 8}`;
  let printed: string | undefined;
  const nanoseconds = bestOf(runs, () => {
    const { status, signal, stdout, stderr } = runTool(qemu, ["-cpu", cpu, file]);
    if (status !== 0 && signal !== "SIGILL") throw new InputError(`${qemu} failed: ${stderr.trimEnd()}`);
    printed = status === 0 ? stdout : undefined;
  });
  return printed === undefined ? undefined : { nanoseconds, output: printed };
}
