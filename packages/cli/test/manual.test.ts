import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bfsim, root } from "./command.js";

const manual = readFileSync(join(root, "docs/cli.md"), "utf8").replaceAll("\r", "");
const transcripts = [...manual.matchAll(/^\$ (?:echo '(.*)' \| )?bfsim (.*)\n([^`]*)```/gm)];

test("the manual's transcripts are true", async () => {
  expect(transcripts).toHaveLength(manual.match(/^\$ /gm).length);
  for (const [, input, args, stdout] of transcripts) expect((await bfsim(args, { input })).stdout).toBe(stdout);
});

test("the manual names every command and option", async () => {
  const commands = (await bfsim("--help")).stdout.split("Commands:")[1].match(/(?<=^ {2})(?!help)[\w-]+/gm);
  for (const command of commands) {
    expect(manual).toContain(`\`${command}`);
    const options = (await bfsim([command, "--help"])).stdout.match(/--(?!output|version)[a-z][\w-]+/g);
    for (const option of options) expect(manual).toContain(option);
  }
});
