import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BFSIM } from "../hosted/programs.js";
import { compileProgram } from "../programs/compile.js";
import { scratchFolder } from "../scratch.js";
import { output } from "../tool.js";
import {
  atLeast,
  type Findings,
  figure,
  geometricMean,
  median,
  ratios,
  summary,
  type Target,
  withSpread,
} from "./table.js";
import { bestOf, inTurns, type Sampler, timeOnQemu } from "./timing.js";

interface Work {
  readonly name: string;
  readonly source: string;
  readonly flags?: readonly string[];
  /** These take QEMU 11.1 about a second. */
  readonly repeats: number;
}

const BITS = 512;
const ROUNDS = 5;

function kindOf(source: string, work: string, repeats: number, level = "-O2"): Work {
  return { name: level === "-O2" ? work : `${work}, ${level}`, source, flags: [`-DWORK=${work}`, level], repeats };
}

const BFLOAT16: readonly Work[] = Object.entries({
  sve_elementwise: 3000,
  sve_gemm_bfmmla: 300,
  sme_gemm_bfmopa: 120,
  sme2_gemv_bfmla: 600,
  sme2_columns_bfmlal: 6000,
}).map(([name, repeats]) => ({ name, source: name, repeats }));

const LARGE_PRODUCT: Work = { name: "sme_gemm_512", source: "sme_gemm_512", repeats: 1 };

const SCALAR: readonly Work[] = [
  kindOf("scalar", "reference", 300),
  kindOf("scalar", "sorting", 2000),
  kindOf("scalar", "calls", 1500),
];

const EVERYDAY: readonly Work[] = [
  kindOf("everyday", "switching", 20_000),
  kindOf("everyday", "hashing", 8000),
  kindOf("everyday", "dividing", 15_000),
  kindOf("scalar", "reference", 200, "-O0"),
  kindOf("scalar", "sorting", 1200, "-O0"),
  kindOf("scalar", "calls", 800, "-O0"),
];

interface Side {
  /** Nanoseconds a repeat: a whole process, less one that makes no repeat. */
  readonly sample: Sampler;
  /** What the latest sample printed. */
  printed?: string;
}

type Run = (executable: Uint8Array) => { nanoseconds: number; output: string } | undefined;

const onQemu: Run = (executable) => timeOnQemu(executable, BITS, 1);

/** A new process each time, so that all the warming up of the compiler and of its code is counted. */
const onBfsim: Run = (executable) => {
  const file = join(scratchFolder, "program");
  writeFileSync(file, executable);
  const options = ["--vl", BITS, "--svl", BITS, "--step-limit", 10 ** 12].map(String);
  let printed = "";
  const nanoseconds = bestOf(1, () => {
    printed = output(process.execPath, [BFSIM, "run", file, ...options]);
  });
  return { nanoseconds, output: printed };
};

function sideOf(run: Run, { source, flags = [] }: Work, repeats: number): Side | undefined {
  const [idle, busy] = [0, repeats].map((count) =>
    compileProgram(source, "executable", [...flags, `-DREPEAT=${count}`]),
  );
  const startUp = median([0, 1, 2].flatMap(() => run(idle)?.nanoseconds ?? []));
  if (startUp === undefined) return undefined;
  const side: Side = {
    sample() {
      const timed = run(busy);
      side.printed = timed?.output;
      return ((timed?.nanoseconds ?? Number.NaN) - startUp) / repeats;
    },
  };
  return side;
}

interface Measured {
  readonly work: Work;
  readonly qemu: number[];
  /** With QEMU's repeats, and with as many as last as long as QEMU's. */
  readonly sameWork: number[];
  readonly sameLength: number[];
}

function measure(work: Work): Measured {
  const [qemu, ours] = [onQemu, onBfsim].map((run) => sideOf(run, work, work.repeats));
  const [theirTime, ourTime] = [qemu?.sample(), ours?.sample()];
  if (qemu && qemu.printed !== ours?.printed) throw new Error(`QEMU and bfsim disagree on ${work.name}`);
  const scale = theirTime && ourTime ? theirTime / ourTime : 1;
  const longer = scale > 2 ? sideOf(onBfsim, work, Math.round(work.repeats * scale)) : undefined;
  const [[theirs, sameWork, sameLength]] = inTurns(ROUNDS, [[qemu?.sample, ours?.sample, longer?.sample]]);
  return { work, qemu: theirs, sameWork, sameLength: longer ? sameLength : sameWork };
}

function gainOf({ qemu, sameLength }: Measured): number | undefined {
  return median(ratios(qemu, sameLength));
}

function findings(title: string, all: readonly Measured[], targets: readonly Target[]): Findings {
  const microseconds = (samples: readonly number[]): string => figure(median(samples.map((sample) => sample / 1000)));
  const rows = all.map(({ work, qemu, sameWork, sameLength }) => [
    work.name,
    microseconds(sameLength),
    microseconds(qemu),
    withSpread(ratios(qemu, sameLength)),
    withSpread(ratios(qemu, sameWork)),
  ]);
  const header = ["Program", "bfsim", "QEMU", "QEMU ÷ bfsim, as long a run", "The same, as many repeats"];
  return {
    tables: [{ title: `${title}, in microseconds a repeat`, header, rows }],
    bars: all.map((measured) => [measured.work.name, gainOf(measured)]),
    targets,
  };
}

export function benchPrograms(): Findings {
  const [five, large] = [BFLOAT16.map(measure), [measure(LARGE_PRODUCT)]];
  return findings(
    `BFloat16 programs at ${BITS} bits`,
    [...five, ...large],
    [
      atLeast("Five programs: geometric mean", 25, summary(five.map(gainOf), geometricMean)),
      atLeast("The same: the least", 15, summary(five.map(gainOf), Math.min)),
      atLeast("512×512×512 BFMOPA product", 12, summary(large.map(gainOf), Math.min)),
    ],
  );
}

export function benchPlainC(): Findings {
  const [scalar, everyday] = [SCALAR.map(measure), EVERYDAY.map(measure)];
  return findings(
    "Plain C",
    [...scalar, ...everyday],
    [
      atLeast("The three of scalar.c: geometric mean", 1.5, summary(scalar.map(gainOf), geometricMean)),
      atLeast("The same: the least", 0.9, summary(scalar.map(gainOf), Math.min)),
      atLeast("Other plain C: the least", 0.7, summary(everyday.map(gainOf), Math.min)),
    ],
  );
}
