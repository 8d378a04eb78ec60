import { InputError } from "@bfsim/state";
import { BFSIM, buildHosted, emulatorArguments, readExpected } from "../hosted/programs.js";
import { output } from "../tool.js";
import { type Findings, figure, joined, median, type Target, withSpread, withTable } from "./table.js";
import { bestInTurns, bestOf } from "./timing.js";

/** A short program gets more rounds, since its time varies more. */
const [FEWEST_ROUNDS, LEAST_MILLISECONDS] = [5, 80_000];
const START_UPS = 30;
const BITS = 512;

/** How many times as fast as QEMU each is to be. */
const LEAST_GAINS: Readonly<Record<string, number>> = {
  "transformer.c": 4,
  "gemm_test.c": 2.5,
  "threads.c": 0.7,
  "library.cpp": 0.5,
};

/** How many times its unchecked time each may take with both checks. */
const MOST_CHECK_COSTS: Readonly<Record<string, number>> = { "transformer.c": 2, "gemm_test.c": 2, "library.cpp": 3 };
const CHECKS = ["--check-heap", "--check-calls"];

/** One whole process, in nanoseconds. */
function time([command, ...args]: readonly string[], expected?: string): number {
  return bestOf(1, () => {
    const printed = output(command, args);
    if (expected !== undefined && printed !== expected) throw new InputError(`${args.join(" ")} printed ${printed}`);
  });
}

/** Linux programs, dynamically linked, as whole processes under `bfsim exec` and QEMU in turns. */
export function benchHosted(): Findings {
  const { QEMU } = process.env;
  const results = readExpected()
    .filter(({ args }) => args.length > 0)
    .map(({ source, args, output: expected }) => {
      const line = [...emulatorArguments(BITS), buildHosted(source, "clang", []), ...args];
      const rounds: number[][] = [];
      const end = performance.now() + LEAST_MILLISECONDS;
      while (rounds.length < FEWEST_ROUNDS || performance.now() < end) {
        rounds.push([
          time([process.execPath, BFSIM, "exec", ...line], expected),
          QEMU ? time([QEMU, ...line], expected) : Number.NaN,
          time([process.execPath, BFSIM, "exec", ...CHECKS, ...line], expected),
        ]);
      }
      const costs = rounds.map(([own, , checked]) => checked / own);
      const [ours, theirs] = [0, 1].map((side) => (median(rounds.map((round) => round[side])) as number) / 1e9);
      const gains = rounds.map(([own, peer]) => peer / own);
      return { source, work: [source.replace(/\..*/, ""), ...args].join(" "), ours, theirs, gains, costs };
    });
  const rows = results.map(({ work, ours, theirs, gains, costs }) => [
    `\`${work}\``,
    ...[ours, theirs].map((seconds) => figure(seconds, " s")),
    withSpread(QEMU ? gains : []),
    withSpread(costs),
  ]);
  const targets = results.map(
    ({ source, work, gains }): Target => ({
      work: `\`bfsim exec ${work}\`, beside QEMU`,
      bound: "at least",
      limit: LEAST_GAINS[source],
      unit: "×",
      measured: QEMU ? median(gains) : undefined,
    }),
  );
  const checkTargets = results
    .filter(({ source }) => source in MOST_CHECK_COSTS)
    .map(
      ({ source, work, costs }): Target => ({
        work: `\`bfsim exec ${work}\` with both checks, beside none`,
        bound: "at most",
        limit: MOST_CHECK_COSTS[source],
        unit: "×",
        measured: median(costs),
      }),
    );
  const header = ["Program", "bfsim", "QEMU", "QEMU ÷ bfsim", "Both checks ÷ none"];
  const processes: Findings = {
    tables: [{ title: `Linux programs as whole processes, at ${BITS} bits`, header, rows }],
    targets: [...targets, ...checkTargets],
  };
  return joined(processes, withTable("Starting a Linux program", [benchStartUp()]));
}

function benchStartUp(): Target {
  const program = buildHosted("gemm_test.c", "clang", ["-static"]);
  const [[empty = 0, ours = 0]] = bestInTurns(START_UPS, [
    [() => time([process.execPath, "-e", ""]), () => time([process.execPath, BFSIM, "exec", program, "2"])],
  ]);
  const work = "`bfsim exec gemm_test 2`, static, over an empty Node";
  return { work, bound: "at most", limit: 300, unit: " ms", measured: (ours - empty) / 1e6 };
}
