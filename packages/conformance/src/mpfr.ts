// Compares @bfsim/bfloat16/math with MPFR, in bits and flags.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { dataFolder } from "./data.js";
import { checksum, MODES, NAMES, type Name, operandsOf, type Pair, resultsOf } from "./mpfr/functions.js";
import { checkCommand } from "./options.js";
import { type Report, runCheck } from "./report.js";
import { scratchFolder } from "./scratch.js";
import { output } from "./tool.js";

const CHECKSUMS = new URL("mpfr.tsv", dataFolder);

function hexRow(values: readonly number[]): string {
  return values.map((value) => value.toString(16)).join(" ");
}

function parseRows(text: string): number[][] {
  const lines = text.trim().split("\n");
  return lines.map((line) => line.split(" ").map((word) => Number.parseInt(word, 16)));
}

/** Gives the checksum of MPFR's results in each mode. */
function compare(program: string, name: Name, operands: readonly Pair[], report: Report): string[] {
  const rows = parseRows(output(program, [name], operands.map(hexRow).join("\n")));
  return MODES.map((mode, column) => {
    const expected = rows.map((row) => row[column]);
    for (const [i, actual] of resultsOf(name, operands, mode).entries()) {
      if (actual === expected[i]) continue;
      report.fail(
        `${name}, ${mode}`,
        `${hexRow(operands[i])} gives ${hexRow([actual])}, not ${expected[i]?.toString(16)}`,
      );
    }
    return checksum(expected);
  });
}

function* check(program: string, record: boolean, report: Report): Iterable<string> {
  const source = fileURLToPath(new URL("../native/mpfr.c", dataFolder));
  output(process.env.CC ?? "cc", ["-O2", source, "-o", program, "-lmpfr", "-lm"]);
  const rows = [["function", ...MODES]];
  for (const name of NAMES) {
    const operands = operandsOf(name);
    rows.push([name, ...compare(program, name, operands, report)]);
    yield `${name}: ${operands.length} cases in ${MODES.length} modes`;
  }
  const hard = parseRows(output(program, ["hard-powers"])).map(([a, b]): Pair => [a, b]);
  compare(program, "pow", hard, report);
  yield `pow: the ${hard.length} cases that are hardest to round, in ${MODES.length} modes`;

  const table = rows.map((row) => `${row.join("\t")}\n`).join("");
  if (record) writeFileSync(CHECKSUMS, table);
  else if (readFileSync(CHECKSUMS, "utf8") !== table) report.fail("data/mpfr.tsv", "it is not MPFR's: use --record");
}

const { record } = checkCommand("mpfr")
  .description("Compares @bfsim/bfloat16/math with MPFR. Needs cc, or the compiler in $CC, and libmpfr-dev.")
  .option("--record", "write the checksums of MPFR's results to data/mpfr.tsv", false)
  .parse()
  .opts<{ record: boolean }>();
runCheck((report) => check(join(scratchFolder, "mpfr"), record, report));
