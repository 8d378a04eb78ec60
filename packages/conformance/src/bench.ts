import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { InputError } from "@bfsim/state";
import { Argument, Command } from "commander";
import { benchArrays } from "./bench/arrays.js";
import { benchBulk } from "./bench/bulk.js";
import { chart } from "./bench/chart.js";
import { benchCommand } from "./bench/command.js";
import { benchFormats } from "./bench/formats.js";
import { benchHosted } from "./bench/hosted.js";
import { benchControls, benchInstructions, benchValues } from "./bench/instructions.js";
import { benchMachines } from "./bench/machines.js";
import { benchPlainC, benchPrograms } from "./bench/programs.js";
import { benchScaling } from "./bench/scaling.js";
import { benchScan } from "./bench/scan.js";
import { type Findings, markdown, targetTable } from "./bench/table.js";
import { output } from "./bench/timing.js";
import { dataFolder } from "./data.js";

const PARTS: Record<string, () => Findings> = {
  instructions: benchInstructions,
  programs: benchPrograms,
  plain: benchPlainC,
  hosted: benchHosted,
  controls: benchControls,
  values: benchValues,
  formats: benchFormats,
  scan: benchScan,
  scaling: benchScaling,
  bulk: benchBulk,
  arrays: benchArrays,
  command: benchCommand,
  machines: benchMachines,
};

const FIGURES_HEADING = "\n## Figures\n";

function describeHost(): string {
  const { QEMU } = process.env;
  const peer = QEMU
    ? `QEMU ${/version (\S+)/.exec(output(QEMU, ["--version"]))?.[1]}`
    : "no QEMU, since $QEMU is not set";
  return `Measured on ${cpus()[0].model.trim()} (${cpus().length} cores), with Node ${process.versions.node} and ${peer}.\n`;
}

function bench(names: readonly string[], write: boolean): void {
  if (write && (names.length > 0 || !process.env.QEMU)) throw new InputError("--write needs every part, and $QEMU");
  const host = describeHost();
  console.log(host);
  const findings = (names.length > 0 ? names : Object.keys(PARTS)).map((name) => {
    if (process.stderr.isTTY) console.error(`Measuring ${name}…`);
    const found = PARTS[name]();
    for (const table of found.tables) console.log(markdown(table));
    return found;
  });
  const targets = markdown(targetTable(findings.flatMap((found) => found.targets)));
  console.log(targets);
  if (!write) return;

  const page = new URL("../../../docs/performance.md", dataFolder);
  const [method] = readFileSync(page, "utf8").split(FIGURES_HEADING);
  writeFileSync(
    page,
    [method + FIGURES_HEADING, host, ...findings.flatMap((found) => found.tables.map(markdown))].join("\n"),
  );
  const bars = findings
    .flatMap((found) => found.bars ?? [])
    .filter((bar): bar is [string, number] => bar[1] !== undefined);
  writeFileSync(new URL("performance.svg", page), chart(bars));
}

const command = new Command("bench")
  .description("Times bfsim beside the QEMU in $QEMU, native C and Eigen. Needs clang-22 with lld.")
  .addArgument(new Argument("[part...]", "what to measure; by default everything").choices(Object.keys(PARTS)))
  .option("--write", "put the figures and the chart in docs/")
  .parse();

try {
  bench(command.args, command.opts().write === true);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  command.error(`error: ${error.message}`);
}
