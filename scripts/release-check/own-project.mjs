// Follows the docs' steps for using bfsim in one's own project, as they are written.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "../workspace.mjs";
import { evaluate, run } from "./commands.mjs";

function blocksOf(page, language) {
  const text = readFileSync(join(root, page), "utf8");
  return Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, "gm")), ([, body]) => body);
}

/** The line of the README's shell blocks that has this text. */
function documented(text) {
  const line = blocksOf("README.md", "sh")
    .flatMap((block) => block.split("\n"))
    .find((candidate) => candidate.includes(text));
  assert.ok(line, `the README has no command with ${text}`);
  return line;
}

/** A new project beside the clone. */
async function project(scratch, name, commands) {
  const directory = join(scratch, name);
  mkdirSync(directory);
  await run(directory, "sh", "-ec", `npm init --yes\n${commands}`);
  return directory;
}

async function checkFirstSample(directory, page) {
  const [code] = blocksOf(page, "js");
  const shown = Array.from(code.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm), ([, text]) => `${text}\n`);
  assert.equal(await evaluate(directory, code), shown.join(""));
}

export async function packAsDocumented(scratch) {
  symlinkSync(root, join(scratch, "bfsim"));
  await run(root, "sh", "-ec", documented("npm run pack"));
}

export async function checkMathAlone(scratch) {
  const directory = await project(scratch, "math", documented("tarballs/bfsim-bfloat16"));
  assert.deepEqual(readdirSync(join(directory, "node_modules/@bfsim")), ["bfloat16"]);
  await checkFirstSample(directory, "packages/bfloat16/README.md");
}

export async function checkWhole(scratch) {
  const [ownPlugin] = blocksOf("examples/bfsim-plugin-relu/README.md", "sh");
  const directory = await project(scratch, "whole", `${documented("tarballs/*.tgz")}\n${ownPlugin}`);
  await checkFirstSample(directory, "README.md");
  assert.equal(await run(directory, "npx", "bfsim", "disasm", "0x02000420"), "bfrelu z0.h, z1.h, #0.25\n");
}

/** Installed from git, the packages are subpaths of `bfsim`. */
export async function checkSampleFromGit(directory) {
  const code = blocksOf("README.md", "js").at(-1);
  assert.equal(await evaluate(directory, code.replaceAll('"@bfsim/', '"bfsim/')), "2.25 288\n");
}
