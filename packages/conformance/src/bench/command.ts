import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { dataFolder } from "../data.js";
import type { Findings } from "./table.js";
import { bestOf, output, scratchFolder } from "./timing.js";

const CASES = 200_000;

function inRepository(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, dataFolder));
}

/** The built command, as whole processes. */
export function benchCommand(): Findings {
  const bfsim = inRepository("packages/cli/dist/bfsim.js");
  const node = (runs: number, ...args: string[]): number => bestOf(runs, () => output(process.execPath, args));
  const startUp =
    node(20, bfsim, "run", inRepository("examples/six.s"), "--state", inRepository("examples/six.json")) -
    node(20, "-e", "");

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
    tables: [],
    targets: [
      {
        work: "`bfsim run` on a small file, over an empty Node",
        bound: "at most",
        limit: 100,
        unit: " ms",
        measured: startUp / 1e6,
      },
      {
        work: "`bfsim batch` at 128 bits, cases a second",
        bound: "at least",
        limit: 30_000,
        unit: "",
        measured: (CASES * 1e9) / node(2, bfsim, "batch", file),
      },
    ],
  };
}
