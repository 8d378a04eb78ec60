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
import { dataFolder } from "./data.js";
import { output } from "./tool.js";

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

const CHARTED = ["instructions", "programs", "plain"];
const PAGE = new URL("../../../docs/performance.md", dataFolder);

function describeHost(): string {
  const { QEMU } = process.env;
  const peer = QEMU
    ? `QEMU ${/version (\S+)/.exec(output(QEMU, ["--version"]))?.[1]}`
    : "no QEMU, since $QEMU is not set";
  return `Measured on ${cpus()[0].model.trim()} (${cpus().length} cores), with Node ${process.versions.node} and ${peer}.\n`;
}

function bench(names: readonly string[], write: boolean): void {
  if (write && !process.env.QEMU) throw new InputError("--write needs $QEMU");
  const host = describeHost();
  console.log(host);
  const findings = new Map<string, Findings>();
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
    if (process.stderr.isTTY) console.error(`Measuring ${name}…`);
    const found = PARTS[name]();
    findings.set(name, found);
    const tables = found.tables.map(markdown).join("\n");
    console.log(tables);
    if (write) replacePart(name, tables);
  }
  console.log(markdown(targetTable([...findings.values()].flatMap((found) => found.targets))));
  if (!write) return;
  replacePart("host", host);
  if (!CHARTED.every((name) => findings.has(name))) return;
  const bars = CHARTED.flatMap((name) => findings.get(name)?.bars ?? []);
  writeFileSync(new URL("performance.svg", PAGE), chart(bars.filter((bar): bar is [string, number] => !!bar[1])));
}

/** Each part's figures stand between two comments that name it. */
function replacePart(name: string, text: string): void {
  const page = readFileSync(PAGE, "utf8");
  const [opening, closing] = [`<!-- ${name} -->`, `<!-- end of ${name} -->`];
  const [start, end] = [page.indexOf(opening), page.indexOf(closing)];
  if (start < 0 || end < start) throw new InputError(`docs/performance.md lacks ${opening} or ${closing}`);
  writeFileSync(PAGE, `${page.slice(0, start)}${opening}\n\n${text}\n${page.slice(end)}`);
}

const command = new Command("bench")
  .description("Times bfsim beside the QEMU in $QEMU, native C and Eigen. Needs clang-22 with lld.")
  .addArgument(new Argument("[part...]", "what to measure; by default everything").choices(Object.keys(PARTS)))
  .option("--write", `put these parts' figures in docs/, and with ${CHARTED.join(", ")} the chart`)
  .parse();

try {
  bench(command.args, command.opts().write === true);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  command.error(`error: ${error.message}`);
}
