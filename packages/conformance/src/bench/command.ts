import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { dataFolder } from "../data.js";
import { scratchFolder } from "../scratch.js";
import { output } from "../tool.js";
import { type Findings, figure, joined, type Target, withTable } from "./table.js";
import { bestInTurns, bestOf } from "./timing.js";

const CASES = 200_000;
/** The best of 30 still varies by a tenth. */
const START_UPS = 100;

function inRepository(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, dataFolder));
}

const BFSIM = inRepository("packages/cli/dist/bfsim.cjs");

function timeNode(runs: number, ...args: string[]): number {
  return bestOf(runs, () => output(process.execPath, args));
}

/** The built command, as whole processes. */
export function benchCommand(): Findings {
  return joined(benchStartUp(), withTable("Many cases", [benchBatch()]));
}

/** A module that runs a source as `bfsim run` does. */
function throughApi(source: string, state?: string): string[] {
  const read = (path: string): string => JSON.stringify(readFileSync(path, "utf8"));
  const core = JSON.stringify(pathToFileURL(inRepository("packages/core/dist/index.js")));
  const code = `import { Machine } from ${core};
    new Machine({ state: JSON.parse(${state ? read(state) : '"{}"'}) }).run(${read(source)});`;
  return ["--input-type=module", "--eval", code];
}

function benchStartUp(): Findings {
  const programs = [
    { name: "six.s: six BFloat16 instructions", source: "six.s", state: inRepository("examples/six.json") },
    { name: "axpy.s: a kernel from six plugins", source: "axpy.s" },
  ];
  const ways = [
    { name: "The command", limit: 100 },
    { name: "The command, with an outside plugin", limit: 150 },
    { name: "The API", limit: 150 },
  ];
  const [[empty = 0], ...times] = bestInTurns(START_UPS, [
    [() => timeNode(1, "-e", "")],
    ...programs.map(({ source, state }) => {
      const path = inRepository(`examples/${source}`);
      const command = [BFSIM, "run", path, ...(state ? ["--state", state] : [])];
      const withPlugin = [...command, "--plugin", inRepository("examples/bfsim-plugin-relu")];
      return [command, withPlugin, throughApi(path, state)].map((args) => () => timeNode(1, ...args));
    }),
  ]);
  const excess = times.map((row) => row.map((time = 0) => (time - empty) / 1e6));
  return {
    tables: [
      {
        title: "A small run, in milliseconds more than an empty Node",
        header: ["Program", ...ways.map(({ name }) => name)],
        rows: programs.map(({ name }, index) => [name, ...excess[index].map((time) => figure(time))]),
      },
    ],
    targets: ways.map(({ name, limit }, way) => ({
      work: `${name}: the slower small run, over an empty Node`,
      bound: "at most",
      limit,
      unit: " ms",
      measured: Math.max(...excess.map((row) => row[way])),
    })),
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
