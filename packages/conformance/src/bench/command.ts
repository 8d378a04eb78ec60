import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { dataFolder } from "../data.js";
import { type Findings, figure, type Target } from "./table.js";
import { bestInTurns, bestOf, output, scratchFolder } from "./timing.js";

const CASES = 200_000;
const START_UPS = 30;

function inRepository(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, dataFolder));
}

const BFSIM = inRepository("packages/cli/dist/bfsim.cjs");

function timeNode(runs: number, ...args: string[]): number {
  return bestOf(runs, () => output(process.execPath, args));
}

/** The built command, as whole processes. */
export function benchCommand(): Findings {
  const { tables, targets } = benchStartUp();
  return { tables, targets: [...targets, benchBatch()] };
}

function benchStartUp(): Findings {
  const programs = {
    "six.s: six BFloat16 instructions": [inRepository("examples/six.s"), "--state", inRepository("examples/six.json")],
    "axpy.s: a kernel from six plugins": [inRepository("examples/axpy.s")],
  };
  const withPlugin = ["--plugin", inRepository("examples/bfsim-plugin-relu")];
  const [[empty = 0], ...times] = bestInTurns(START_UPS, [
    [() => timeNode(1, "-e", "")],
    ...Object.values(programs).map((args) =>
      [args, [...args, ...withPlugin]].map((all) => () => timeNode(1, BFSIM, "run", ...all)),
    ),
  ]);
  const excess = times.map((row) => row.map((time = 0) => (time - empty) / 1e6));
  return {
    tables: [
      {
        title: "`bfsim run`, in milliseconds more than an empty Node",
        header: ["Program", "From the bundle", "From the packages, with an outside plugin"],
        rows: Object.keys(programs).map((name, index) => [name, ...excess[index].map((time) => figure(time))]),
      },
    ],
    targets: [
      {
        work: "`bfsim run` on a small file, over an empty Node: the most",
        bound: "at most",
        limit: 100,
        unit: " ms",
        measured: Math.max(...excess.map(([bundled]) => bundled)),
      },
    ],
  };
}

function benchBatch(): Target {
  const short = gunzipSync(readFileSync(new URL("instructions/first.jsonl.gz", dataFolder)))
    .toString()
    .trimEnd()
    .split("\n")
    .filter((line) => {
      const { sm, vl, svl } = JSON.parse(line).state;
      return (sm ? svl : vl) === 128;
    });
  const file = join(scratchFolder, "cases.jsonl");
  writeFileSync(file, Array.from({ length: CASES }, (_, index) => `${short[index % short.length]}\n`).join(""));
  return {
    work: "`bfsim batch` at 128 bits, cases a second",
    bound: "at least",
    limit: 30_000,
    unit: "",
    measured: (CASES * 1e9) / timeNode(2, BFSIM, "batch", file),
  };
}
