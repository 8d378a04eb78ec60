import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Report } from "../report.js";
import { scratchFolder } from "../scratch.js";
import { output } from "../tool.js";
import { buildHosted, type Expected, repository } from "./programs.js";

const QUIET = ["--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-gpu"];

/** Runs a static program in a browser, where its files are in memory. */
export function checkChromium(report: Report, { source, output: expected }: Expected): string {
  const page = join(scratchFolder, "page.html");
  const program = readFileSync(buildHosted(source, "gcc", ["-static", "-s"]), "base64");
  writeFileSync(
    page,
    `<!doctype html><meta charset="utf-8"><body data-program="${program}"><script src="page.js"></script>`,
  );
  output(join(repository, "node_modules/.bin/esbuild"), [
    join(repository, "packages/conformance/src/hosted/page.ts"),
    ...["--bundle", `--tsconfig=${join(repository, "tsconfig.json")}`, `--outfile=${join(scratchFolder, "page.js")}`],
  ]);
  const shown = output(process.env.CHROMIUM ?? "chromium", [
    // Chromium's sandbox cannot start as root, which is how containers run this check.
    ...["--headless", "--no-sandbox", ...QUIET, `--user-data-dir=${join(scratchFolder, "profile")}`],
    ...["--dump-dom", pathToFileURL(page).href],
  ]);
  const printed = /<pre>(.*)<\/pre>/s.exec(shown)?.[1];
  if (printed !== `${expected}status 0 `) report.fail("Chromium", `${source} gave ${JSON.stringify(printed)}`);
  return `${source} ran in Chromium`;
}
