// Checks the assembler against llvm-mc, on small sources that are drawn at random.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { registryOf } from "@bfsim/core";
import { Command } from "commander";
import { dataFolder } from "./data.js";
import { integerFrom } from "./options.js";
import { runCheck } from "./report.js";
import { drawSource } from "./sources/generate.js";
import { theirVerdict } from "./sources/llvm.js";
import { agree, knownDifference, ourVerdict, type Verdict } from "./sources/verdict.js";

const { count, seed, record } = new Command("sources")
  .description("Compare what the assembler makes of random small sources with llvm-mc-22's bytes")
  .option("--count <count>", "how many sources", integerFrom(1), 500)
  .option("--seed <seed>", "which sample to take", integerFrom(0), 1)
  .option("--record", "keep LLVM's answers in data/sources.jsonl.gz, for the tests")
  .parse()
  .opts<{ count: number; seed: number; record?: boolean }>();

const shown = (verdict: Verdict): string => ("error" in verdict ? verdict.error : verdict.bytes.slice(0, 160));

runCheck(function* (report) {
  const registry = registryOf();
  const folder = mkdtempSync(join(tmpdir(), "bfsim-"));
  const lines = [];
  let accepted = 0;
  try {
    for (let index = 0; index < count; index++) {
      const { platform, source } = drawSource(seed, index);
      const [ours, theirs] = [ourVerdict(registry, source), theirVerdict(source, platform, folder)];
      lines.push(JSON.stringify({ source, ...theirs }));
      if ("bytes" in theirs) accepted++;
      if (agree(ours, theirs)) continue;
      const reason = knownDifference(ours, theirs);
      if (reason) report.note("Different on purpose", reason, `source ${index}`);
      else report.fail(`source ${index}`, `${JSON.stringify(source)}\nbfsim: ${shown(ours)}\nLLVM:  ${shown(theirs)}`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  if (record) writeFileSync(new URL("sources.jsonl.gz", dataFolder), gzipSync(`${lines.join("\n")}\n`));
  yield `${count} sources, of which LLVM takes ${accepted}`;
});
