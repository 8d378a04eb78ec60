// Unlike the other tests here, this one needs the built packages.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, test } from "vitest";
import { runSample, samplesIn } from "../test/samples.js";
import { link, scratchProject } from "../test/scratch.js";
import { releases } from "./releases.mjs";

const PRINTS_FOR_PEOPLE =
  /^(.*console\.log\((?:error\.message|fault\.reason|compareCase|renderChanges).*\);) \/\/ .*$/gm;
const OUTPUT_IS_DATA = /^cat |\b(asm|disasm|batch)\b/;

/** A sample must still run, but text that is meant for people may change. */
function withoutWording({ code, steps }) {
  return {
    code: code?.replace(PRINTS_FOR_PEOPLE, "$1"),
    steps: steps?.map((step) => (OUTPUT_IS_DATA.test(step.command) ? step : { command: step.command })),
  };
}

describe.each(releases)("$name: the samples of", ({ json }) => {
  const { pages, examples } = json("samples.json.gz");
  for (const [page, markdown] of Object.entries(pages)) {
    const samples = samplesIn(markdown);
    if (samples.length === 0) continue;
    test.concurrent(page, async (context) => {
      const project = scratchProject(context);
      for (const [path, base64] of Object.entries(examples)) {
        mkdirSync(dirname(join(project, path)), { recursive: true });
        writeFileSync(join(project, path), base64, "base64");
      }
      rmSync(join(project, "node_modules/bfsim-plugin-relu"));
      link(join(project, "examples/bfsim-plugin-relu"), join(project, "node_modules/bfsim-plugin-relu"));
      for (const sample of samples) await runSample(project, withoutWording(sample));
    });
  }
});
