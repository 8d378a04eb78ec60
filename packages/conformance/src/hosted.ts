// Builds the programs that use a C library, and checks what each prints under `bfsim exec` at every vector length.

import { checkChromium } from "./hosted/chromium.js";
import { checkCTest } from "./hosted/ctest.js";
import { BFSIM, buildHosted, type Expected, emulatorArguments, readExpected } from "./hosted/programs.js";
import { checkCommand, runParts } from "./options.js";
import { type Report, runCheck } from "./report.js";
import { runTool } from "./tool.js";

const LENGTHS = [128, 256, 512, 1024, 2048];
const BY_CLANG = [["-static"], [], ["-O0"]].map((flags) => ["clang", flags] as const);
const BY_GCC = [["-O3"], ["-static-pie"]].map((flags) => ["gcc", flags] as const);
/** Debian's GCC has no SME. */
const BUILDS: Readonly<Record<string, readonly (readonly ["clang" | "gcc", string[]])[]>> = {
  "library.cpp": [...BY_CLANG, ...BY_GCC],
  "neon.c": BY_GCC,
  "sve.c": BY_GCC,
  "system.cpp": BY_GCC,
};

const command = checkCommand("hosted")
  .description("Build the hosted programs, run them with the built command, and compare their output with QEMU's")
  .argument("[part...]", "sources such as threads.c, ctest or chromium (default: all)")
  .option("--bits <bits,...>", "the vector lengths (default: all)", (text) => text.split(",").map(Number), LENGTHS)
  .option("--qemu", "run them under $QEMU instead, which checks expected.tsv")
  .parse();
const { bits: lengths, qemu } = command.opts<{ bits: number[]; qemu?: boolean }>();

function checkProgram(report: Report, { source, output }: Expected): string {
  const [emulator, ...first] = qemu ? [process.env.QEMU ?? "qemu-aarch64"] : [process.execPath, BFSIM, "exec"];
  const builds = BUILDS[source] ?? BY_CLANG;
  for (const [index, [compiler, flags]] of builds.entries()) {
    const built = buildHosted(source, compiler, flags);
    // One build goes through the command's own comparison, which covers all five lengths.
    if (index === 0 && !qemu && lengths === LENGTHS) {
      const run = runTool(emulator, [...first, "--all-lengths", "--cpu", "max+sme-fa64", built]);
      if (run.status !== 0 || run.stdout !== output) report.fail(`${source} --all-lengths`, run.stdout + run.stderr);
      continue;
    }
    for (const bits of lengths) {
      const { status, stdout, stderr } = runTool(emulator, [...first, ...emulatorArguments(bits), built]);
      if (status === 0 && stdout === output && stderr === "") continue;
      const subject = [source, compiler, ...flags].join(" ");
      report.fail(
        subject,
        `${bits} bits: expected ${output.trim()}, got ${JSON.stringify({ status, stdout, stderr })}`,
      );
    }
  }
  return `${source}: ${builds.length} builds at ${lengths.length} lengths`;
}

runCheck((report) => {
  // The rows with arguments are for the benchmark.
  const expected = readExpected().filter(({ args }) => args.length === 0);
  const parts = new Map(expected.map((row) => [row.source, () => checkProgram(report, row)]));
  if (!qemu) {
    parts.set("ctest", () => checkCTest(report));
    parts.set("chromium", () =>
      checkChromium(report, expected.find(({ source }) => source === "system.cpp") as Expected),
    );
  }
  return runParts(parts, command.args);
});
