import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { packages, root } from "../scripts/workspace.mjs";
import { runSample, samplesIn } from "./samples.js";
import { scratchProject } from "./scratch.js";

const pages = [".", "docs", "docs/instructions", "examples", ...packages.map(({ folder }) => folder)].flatMap(
  (folder) =>
    readdirSync(join(root, folder))
      .filter((name) => name.endsWith(".md") && name !== "CHANGELOG.md")
      .map((name) => join(folder, name)),
);

describe.concurrent("the samples of", () => {
  for (const page of pages) {
    const markdown = readFileSync(join(root, page), "utf8");
    const samples = samplesIn(markdown);
    if (samples.length === 0) continue;
    const compiles = process.env.BFSIM_TOOLCHAIN && /^```\w+ toolchain$/m.test(markdown);
    test(compiles ? `${page}, with a compiler` : page, async (context) => {
      const project = scratchProject(context);
      const failures = [];
      for (const sample of samples) {
        await runSample(project, sample).catch((error) =>
          failures.push(Object.assign(error, { message: `${page}:${sample.line}: ${error.message}` })),
        );
      }
      if (failures.length > 0) throw new AggregateError(failures);
    });
  }
});

test.for([
  ["js", "console.log(1 + 1); // 2", true],
  ["js", "console.log(1 + 1); // 3", false],
  ["js", "if (false) console.log(1); // 1", false],
  ["js", 'import "@bfsim/nothing";', false],
  ["sh", "false\ntrue", false],
  ["console", "$ cat a.txt\nx.y\n$ tr x z \\\n  < a.txt\nz.y", true],
  ["console", "$ echo xzy\nx.y", false],
  ["console", "$ seq 5\n1\n…\n5", true],
  ["console", "$ seq 5\n1\n…\n4", false],
  ["console", "$ false", false],
])("the %s sample %j holds: %s", async ([language, body, holds], context) => {
  const [sample] = samplesIn(`\`\`\`${language}\n${body}\n\`\`\`\n`);
  const [{ status }] = await Promise.allSettled([runSample(scratchProject(context), sample)]);
  expect(status).toBe(holds ? "fulfilled" : "rejected");
});
